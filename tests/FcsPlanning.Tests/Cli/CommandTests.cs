using System.Text.Json;
using System.Text.Json.Nodes;

namespace FcsPlanning.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Solve_writes_the_agreed_fields_and_evaluate_takes_its_plan_alone()
    {
        var run = await ToolRun.Successful(
            "solve",
            CasePath("corridor"),
            "--variant",
            "dr",
            "--out",
            scratch["result.json"]
        );
        var result = JsonNode.Parse(await File.ReadAllTextAsync(scratch["result.json"], Token))!;
        var plan = scratch.Write("plan.json", new JsonObject { ["plan"] = result["plan"]!.DeepClone() }.ToJsonString());
        await ToolRun.Successful(
            "evaluate",
            CasePath("corridor"),
            plan,
            "--variant",
            "dr",
            "--out",
            scratch["evaluated.json"]
        );

        Assert.Equal(
            (1, "dr", "optimal"),
            ((int)result["formatVersion"]!, (string)result["variant"]!, (string)result["status"]!)
        );
        Assert.Equal(
            ["node", "chargers", "solarKw", "storageKwh", "substationKva"],
            result["plan"]![0]!["stations"]![0]!.AsObject().Select(field => field.Key)
        );
        Assert.Equal(["trip", "exact", "linear"], result["adoption"]![0]!.AsObject().Select(field => field.Key));
        Assert.Equal(JsonValueKind.Array, result["plan"]![0]!["upgradedLines"]!.GetValueKind());
        AssertClose(Expected.Of("corridor", "II").TotalCost, (double)result["totalCost"]!, 1e-4);
        Assert.Contains("| Chargers |", run.Output);
        Assert.Contains("gap", run.Messages);
        Assert.Equal(PlanStatus.Evaluated, ResultFile.Load(scratch["evaluated.json"]).Status);
        AssertClose((double)result["totalCost"]!, ResultFile.Load(scratch["evaluated.json"]).TotalCost, 1e-9);
    }

    [Theory]
    [InlineData(2, "", "Required command")]
    [InlineData(2, "solve", "--help")]
    [InlineData(2, "solve absent.json", "no such file")]
    [InlineData(2, "solve CASE --variant robust", "d3r")]
    [InlineData(2, "solve CASE --gap 5", "0.01 for 1%")]
    [InlineData(2, "solve CASE --gap NaN", "out of range")]
    [InlineData(2, "solve CASE --threads 0", "threads")]
    [InlineData(2, "solve CASE --time-limit -1", "--time-limit")]
    [InlineData(2, "solve CASE --out CASE", "would destroy it")]
    [InlineData(2, "solve CASE --out absent/result.json", "folder does not exist")]
    [InlineData(3, "solve CASE --time-limit 0", "time limit")]
    [InlineData(2, "evaluate CASE CASE", "no field 'plan'")]
    [InlineData(3, "evaluate CASE PLAN", "ambiguity set is empty")]
    [InlineData(2, "operate CASE PLAN --day monday", "no day 'monday'")]
    [InlineData(2, "operate CASE PLAN --station Z", "Choose from: B, C, D, E")]
    [InlineData(2, "sweep CASE --traffic 1;2", "between commas")]
    [InlineData(2, "sweep CASE --out PLAN", "not a sweep file")]
    [InlineData(2, "export CASE --out model.txt", "--format")]
    [InlineData(2, "init CASE", "exists already")]
    [InlineData(2, "worker --listen 192.0.2.1:11111", "mutual TLS")]
    [InlineData(2, "worker --listen nonsense", "host and a port")]
    public async Task A_users_fault_gives_a_message_and_the_agreed_status(int status, string line, string words)
    {
        var stations = string.Join(',', "BCDE".Select(node => $$"""{"node": "{{node}}", "chargers": 5}"""));
        var files = new Dictionary<string, string>
        {
            ["CASE"] = scratch.Write("case.json", await File.ReadAllTextAsync(CasePath("narrow-set"), Token)),
            ["PLAN"] = scratch.Write(
                "plan.json",
                $$"""{"plan": [{"period": 1, "stations": [{{stations}}]}, {"period": 2, "stations": [{{stations}}]}]}"""
            ),
        };

        var run = await ToolRun.Of([
            .. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(word => files.GetValueOrDefault(word, word)),
        ]);

        Assert.Equal((status, ""), (run.Status, run.Output));
        Assert.Contains(words, run.Messages);
        Assert.DoesNotContain("   at ", run.Messages);
    }

    [Fact]
    public async Task Init_writes_a_case_that_every_study_runs_on()
    {
        var (planning, result) = (scratch["case.json"], scratch["result.json"]);
        await ToolRun.Successful("init", planning);

        Assert.Equal("", (await ToolRun.Successful("validate", planning)).Messages);
        await ToolRun.Successful("solve", planning, "--out", result);
        Assert.Contains(
            "RGD",
            (
                await ToolRun.Successful(
                    "assess",
                    planning,
                    result,
                    "--out",
                    scratch["assessment.json"],
                    "--csv",
                    scratch["tables"]
                )
            ).Output
        );
        Assert.Contains("21:00", (await ToolRun.Successful("operate", planning, result)).Output);
        Assert.Contains(
            "VD³RS is",
            (
                await ToolRun.Successful(
                    "compare",
                    planning,
                    "--gap",
                    "0.01",
                    "--out",
                    scratch["comparison.json"],
                    "--csv",
                    scratch["tables"]
                )
            ).Output
        );
        await ToolRun.Successful(
            "sweep",
            planning,
            "--traffic",
            "1",
            "--incentive",
            "1,2",
            "--gap",
            "0.01",
            "--out",
            scratch["sweep.json"],
            "--csv",
            scratch["tables"]
        );
        await ToolRun.Successful(
            "report",
            planning,
            result,
            "--out",
            scratch["report.html"],
            "--comparison",
            scratch["comparison.json"],
            "--sweep",
            scratch["sweep.json"]
        );
        Assert.Contains(
            "no longitude",
            (await ToolRun.Successful("export", planning, result, "--out", scratch["plan.geojson"])).Messages
        );
        Assert.Contains("Five strategies", await File.ReadAllTextAsync(scratch["report.html"], Token));
    }

    [Fact]
    public async Task Validate_names_the_tolerance_that_would_mend_empty_sets() =>
        Assert.Matches(
            @"\d+ of \d+ sampled .* Setting adoption\.",
            (await ToolRun.Successful("validate", CasePath("narrow-set"))).Messages
        );

    [Fact]
    public async Task A_report_on_a_changed_case_drops_the_stale_bound()
    {
        var planning = LoadCase("corridor");
        CaseFile.Save(planning with { Prices = planning.Prices with { EnergyPerKwh = 0.2 } }, scratch["case.json"]);

        var run = await ToolRun.Successful(
            "report",
            scratch["case.json"],
            Path.Combine(Root, "tests", "fixtures", "result-v1.json"),
            "--out",
            scratch["report.html"]
        );

        Assert.Contains("Its bound is left out", run.Messages);
        Assert.Contains("Nothing is known of how close", await File.ReadAllTextAsync(scratch["report.html"], Token));
    }

    [Fact]
    public async Task Ctrl_C_gives_the_best_plan_so_far()
    {
        using var tool = Child.Tool(
            "solve",
            CasePath("sioux-falls-small"),
            "--gap",
            "0",
            "--out",
            scratch["result.json"]
        );
        await tool.Says("%");

        await tool.Signal("TERM");

        Assert.Equal(0, await tool.Exit());
        Assert.Equal(PlanStatus.Cancelled, ResultFile.Load(scratch["result.json"]).Status);
    }
}
