using System.Text.Json;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace FcsPlanning.Tests;

/// <summary>Makes a report with the commands of a planner, and uses it in Chromium.</summary>
public sealed class BrowserTests
{
    private const string Markup = "=</script><img src=x>";

    private const string Country = """
        { "type": "FeatureCollection", "features": [{ "type": "Feature", "properties": { "NAME": "Utopia" },
          "geometry": { "type": "Polygon", "coordinates": [[[8, 49], [15, 49], [15, 52], [8, 52], [8, 49]]] } }] }
        """;

    [Fact]
    public async Task A_reader_can_use_the_map_and_the_tables()
    {
        using var scratch = new Scratch();
        await WriteReport(scratch);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Child.Need("chromium", "chromium-browser", "google-chrome") }
        );
        var page = await browser.NewPageAsync(new() { Offline = true, Locale = "de-DE" });
        List<string> faults = [];
        page.PageError += (_, error) => faults.Add(error);
        page.Console += (_, message) => faults.Add(message.Text);

        await page.GotoAsync(new Uri(scratch["report.html"]).AbsoluteUri);

        var plan = ResultFile.LoadPlan(scratch["result.json"]);
        await Expect(page.Locator(".lead").First).ToContainTextAsync("In 2027–2028, open");
        await Expect(page.Locator(".lead").Last).ToContainTextAsync("the plan costs EUR 3.");
        await UseLayers(page, plan);
        await MoveTheMap(page);
        await OpenAStation(page, plan);
        await UseATable(page);
        await Expect(page.Locator("img")).ToHaveCountAsync(0);
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(page.Locator(".zoom")).ToBeHiddenAsync();
        await Expect(page.Locator(".station").First).ToBeVisibleAsync();
        Assert.Empty(faults);
    }

    private static async Task WriteReport(Scratch scratch)
    {
        var planning = LoadCase("partial");
        var ids = CaseTools.NodesOf(planning.Roads).Order(StringComparer.Ordinal);
        CaseFile.Save(
            planning with
            {
                Currency = "EUR",
                Horizon = planning.Horizon with { FirstYear = 2027 },
                Nodes =
                [
                    .. ids.Select(
                        (id, k) =>
                            new Node(id)
                            {
                                Name = Markup + id,
                                Longitude = 9 + k,
                                Latitude = 50 + 0.5 * (k % 2),
                            }
                    ),
                ],
                Rules = [new("later", 20) { From = 9 }],
            },
            scratch["case.json"]
        );
        await File.WriteAllTextAsync(scratch["country.json"], Country, Token);
        string[] inputs = [scratch["case.json"], scratch["result.json"]];
        await ToolRun.Successful("solve", inputs[0], "--out", inputs[1]);
        await ToolRun.Successful([
            "alternatives",
            .. inputs,
            "--slack",
            "0.05",
            "--out",
            scratch["alternatives.json"],
            "--csv",
            scratch["tables"],
        ]);
        await ToolRun.Successful(
            "frontier",
            inputs[0],
            "--gap",
            "0.01",
            "--out",
            scratch["frontier.json"],
            "--csv",
            scratch["tables"]
        );
        string[] business =
        [
            "business",
            .. inputs,
            "--price",
            "0.5",
            "--csv",
            scratch["tables"],
            "--checkpoint",
            scratch["state"],
        ];
        Assert.Equal((await ToolRun.Successful(business)).Output, (await ToolRun.Successful(business)).Output);
        await ToolRun.Successful([
            "report",
            .. inputs,
            "--out",
            scratch["report.html"],
            "--price",
            "0.5",
            "--background",
            scratch["country.json"],
            "--alternatives",
            scratch["alternatives.json"],
            "--frontier",
            scratch["frontier.json"],
        ]);

        var sites = JsonElement
            .Parse(await File.ReadAllTextAsync(scratch["alternatives.json"], Token))
            .GetProperty("sites");
        Assert.Equal(
            planning.Sites.Select(site => site.Node),
            sites.EnumerateArray().Select(site => site.GetProperty("node").GetString())
        );
        Assert.All(sites.EnumerateArray(), site =>
            Assert.Matches("^(always|never|sometimes)$", site.GetProperty("opened").GetString())
        );
    }

    private static async Task UseLayers(IPage page, Plan plan)
    {
        await Expect(page.Locator(".region")).ToHaveTextAsync("UTOPIA");
        await Expect(page.Locator(".station")).ToHaveCountAsync(plan.Periods[1].Stations.Count);
        await page.GetByLabel("Period").PressAsync("ArrowLeft");
        await Expect(page.Locator("output")).ToContainTextAsync("2027–2028");
        await Expect(page.Locator(".station .new")).ToHaveCountAsync(plan.Periods[0].Stations.Count);

        await Expect(page.Locator(".world .unserved")).ToHaveCountAsync(0);
        await page.GetByLabel("Unserved traffic").CheckAsync();
        await Expect(page.Locator(".world .unserved")).Not.ToHaveCountAsync(0);
        await Expect(page.Locator(".world .gap")).ToHaveCountAsync(1);
        await Expect(page.Locator(".station :is(.always, .sometimes)"))
            .ToHaveCountAsync(plan.Periods[0].Stations.Count);
        await page.GetByLabel("Safe bets").UncheckAsync();
        await Expect(page.Locator(".station :is(.always, .sometimes)")).ToHaveCountAsync(0);
    }

    private static async Task MoveTheMap(IPage page)
    {
        var map = page.Locator(".frame > svg");
        var station = page.Locator(".station").First;
        await map.ScrollIntoViewIfNeededAsync();
        var frame = (await map.BoundingBoxAsync())!;
        var before = (await station.BoundingBoxAsync())!;
        var scale = await page.Locator(".scale text").TextContentAsync();

        await page.Mouse.MoveAsync(frame.X + 200, frame.Y + 60);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(frame.X + 250, frame.Y + 60);
        await page.Mouse.UpAsync();
        Assert.Equal(before.X + 50, (await station.BoundingBoxAsync())!.X, 1.0);

        await map.PressAsync("+");
        await map.PressAsync("+");
        await Expect(page.Locator(".scale text")).Not.ToHaveTextAsync(scale!);
        await map.PressAsync("0");
        Assert.Equal(before.X, (await station.BoundingBoxAsync())!.X, 1.0);
    }

    private static async Task OpenAStation(IPage page, Plan plan)
    {
        var largest = plan.Periods[0].Stations.MaxBy(station => station.Chargers)!;
        var panel = page.Locator(".panel");
        await page.Locator(".station").First.ClickAsync();
        await Expect(panel.Locator("h3")).ToHaveTextAsync($"{Markup}{largest.Node} ({largest.Node})");
        await Expect(panel).ToContainTextAsync(Invariant($"Chargers{largest.Chargers}"));
        await Expect(panel).ToContainTextAsync("Subsidy at 0.500, EUR");
        await Expect(panel.Locator(".day .charging")).ToBeVisibleAsync();
        await page.Keyboard.PressAsync("Escape");
        await Expect(panel).ToBeHiddenAsync();
        await page.Locator(".station").First.PressAsync("Enter");
        await Expect(panel).ToBeVisibleAsync();
    }

    private static async Task UseATable(IPage page)
    {
        var sheet = page.Locator(".sheet", new() { HasText = "Break-even" }).First;
        await sheet.GetByRole(AriaRole.Button, new() { Name = "Charges" }).ClickAsync();
        var charges = (await sheet.Locator("tbody td:nth-child(3)").AllTextContentsAsync())
            .Select(text => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture))
            .ToList();
        Assert.Equal(charges.Order(), charges);

        var download = await page.RunAndWaitForDownloadAsync(() => sheet.GetByText("Download CSV").ClickAsync());
        var lines = await File.ReadAllLinesAsync(await download.PathAsync(), Token);
        Assert.Equal(
            charges,
            lines
                .Skip(1)
                .Select(line => double.Parse(line.Split(',')[2], System.Globalization.CultureInfo.InvariantCulture))
        );
        Assert.StartsWith($"\"'{Markup}", lines[1]);

        var gaps = page.Locator(".sheet", new() { Has = page.Locator("input:not([hidden])") }).First;
        await gaps.Locator("input").FillAsync("no such words");
        await Expect(gaps.Locator("tbody tr:visible")).ToHaveCountAsync(0);
    }
}
