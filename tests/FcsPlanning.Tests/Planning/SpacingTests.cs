using System.Text.Json;

namespace FcsPlanning.Tests;

public sealed class SpacingTests
{
    private static readonly PlanningCase Spaced = LoadCase("spacing");

    [Fact]
    public void The_share_that_complies_is_that_of_points_checked_one_by_one()
    {
        const int Nodes = 7;
        for (var seed = 0; seed < 100; seed++)
        {
            // With whole km and an even spacing, the middle of each km stands for all of it.
            var random = new Random(seed);
            var arcs = Enumerable
                .Range(0, 9)
                .Select(_ =>
                    (
                        From: random.Next(Nodes),
                        To: random.Next(Nodes),
                        Km: random.Next(1, 60),
                        OneWay: random.Next(3) == 0
                    )
                )
                .ToList();
            int[] stations = [.. new[] { arcs[0].From, arcs[1].To }.Distinct()];
            var radius = random.Next(10, 60);
            var km = Distances(Nodes, arcs);
            var near = arcs.Sum(arc =>
                Enumerable
                    .Range(0, arc.Km)
                    .Count(k => stations.Any(station => Distance(arc, k + 0.5, station) <= radius))
            );
            var planning = Spaced with
            {
                Roads =
                [
                    .. arcs.Select(arc => new Road(Invariant($"{arc.From}"), Invariant($"{arc.To}"), arc.Km)
                    {
                        OneWay = arc.OneWay,
                    }),
                ],
                Sites = [.. stations.Select(node => new Site(Invariant($"{node}")) { Existing = new(4) })],
                Rules = [new("all", 2 * radius)],
            };

            Assert.Equal((double)near / arcs.Sum(arc => arc.Km), Compliance.Of(planning).Rules.Single().Share, 1e-9);

            double Distance((int From, int To, int Km, bool OneWay) arc, double at, int station)
            {
                var forward = Math.Min(km[station, arc.From] + at, arc.Km - at + km[arc.To, station]);
                var backward = Math.Min(km[station, arc.To] + arc.Km - at, at + km[arc.From, station]);
                return arc.OneWay ? forward : Math.Min(forward, backward);
            }
        }
    }

    [Fact]
    public void A_rule_that_no_plan_can_meet_names_the_stretch_and_a_site_there_mends_it()
    {
        var planning = Spaced with { Rules = [Spaced.Rules[0] with { MaxSpacingKm = 90 }] };

        var fault = Assert.Single(Assert.Throws<InputException>(() => FcsPlanner.For(planning).Build(Token)).Faults);

        Assert.Contains("from 'C' to 'D', km 45 to 54 is more than 45 km", fault.Message);
        Assert.Contains("between km 9 and 90 would mend it", fault.Message);
        var road = planning.Roads.Single(one => one.From == "C");
        Road[] split =
        [
            .. planning.Roads.Where(one => one != road),
            road with
            {
                To = "X",
                Km = 9,
            },
            road with
            {
                From = "X",
                Km = 90,
            },
        ];
        var mended = FcsPlanner
            .For(planning with { Roads = split, Sites = [.. planning.Sites, new("X")] })
            .Build(Token);
        Assert.Single(mended.Problem.Siting.Rules);
    }

    [Fact]
    public void Faults_of_rules_are_told_at_once()
    {
        SpacingRule[] rules = [new("a", 0) { RoadClass = "Core" }, new("a", 60) { Vehicle = "bus", From = 0 }];

        var error = Assert.Throws<InputException>(() => FcsPlanner.For(Spaced with { Rules = rules }).Build(Token));

        Assert.All(
            ["listed 2 times", "maxSpacingKm: 0", "use one of: core", "Unknown vehicle 'bus'", "from: 0"],
            words => Assert.Contains(words, error.Message)
        );
    }

    [Fact]
    public async Task A_plan_whose_station_is_too_weak_is_refused_and_shows_its_gap()
    {
        var periods = Expected.Of("spacing").Plan.Periods;
        var plan = new Plan([
            periods[0],
            periods[1] with
            {
                Stations = [periods[1].Stations[0], periods[1].Stations[1] with { Chargers = 9 }],
            },
        ]);

        var error = await Assert.ThrowsAsync<InputException>(() => FcsPlanner.For(Spaced).EvaluateAsync(plan, Token));

        Assert.Contains("breaks the rule 'core'. Put 10 or more chargers at one of: D, E", error.Message);

        // C reaches 95 km of the 99 to D, and nothing reaches the 73 beyond.
        Assert.Equal([73, 4], Compliance.Of(Spaced, plan).Rules[1].Gaps.Select(gap => gap.Km));
    }

    [Fact]
    public async Task The_rules_cost_what_two_solves_differ_by()
    {
        var free = await FcsPlanner.For(Spaced with { Rules = [] }).WithGap(1e-6).Solve("extensive");

        var cost = (await FcsPlanner.For(Spaced).WithGap(1e-6).WithRuleCost().Solve()).RuleCost!;

        var expected = Expected.Of("spacing").TotalCost - free.TotalCost;
        Assert.InRange(expected, 1e4, double.MaxValue);
        Assert.Equal(expected, cost.Cost, tolerance: 30.0);
        Assert.InRange(expected, cost.AtLeast - 15, cost.AtMost!.Value + 15);
    }

    [Theory]
    [InlineData("afir-light-core-2026", 60, 400)]
    [InlineData("afir-light-core-2027", 60, 600)]
    [InlineData("afir-light-comprehensive-2030", 60, 300)]
    [InlineData("afir-heavy-core-2030", 60, 3600)]
    [InlineData("AFIR-heavy-comprehensive-2040", 100, 1500)]
    [InlineData("nevi", 80.4672, 600)]
    [InlineData("nevi-100", 160.9344, 600)]
    [InlineData("45.5km-250kw", 45.5, 250)]
    public void A_preset_has_the_figures_of_its_law(string text, double km, double kw)
    {
        var rule = RuleText.Parse(text, [new Road("A", "B", 1) { OneWay = true }]);

        Assert.Equal((km, kw), (Math.Round(rule.MaxSpacingKm, 6), rule.MinKw));
    }

    [Fact]
    public void An_AFIR_station_on_a_two_way_road_needs_the_power_of_both_directions()
    {
        var rule = RuleText.Parse("afir-heavy-core-2030, roads=core, from=2", Spaced.Roads);

        Assert.Equal((7200, "core", 2), (rule.MinKw, rule.RoadClass, rule.From));
        Assert.All(["afir-light-core-2020", "60", "60km,from=x", "nevi,road=core"], text =>
            Assert.Throws<InputException>(() => RuleText.Parse(text, []))
        );
    }

    [Fact]
    public async Task Comply_writes_each_gap_along_its_road()
    {
        using var scratch = new Scratch();
        var planning = Spaced with
        {
            Nodes = [new("C") { Longitude = 10, Latitude = 50 }, new("D") { Longitude = 10.99, Latitude = 50 }],
            Sites = [.. Spaced.Sites.Select(site => site with { Existing = new(2) })],
        };
        CaseFile.Save(planning, scratch["case.json"]);

        var run = await ToolRun.Successful(
            "comply",
            scratch["case.json"],
            "--rule",
            "90km,roads=core",
            "--out",
            scratch["gaps.geojson"],
            "--csv",
            scratch["tables"]
        );

        var gap = Assert.Single(
            JsonElement
                .Parse(await File.ReadAllTextAsync(scratch["gaps.geojson"], Token))
                .GetProperty("features")
                .EnumerateArray()
        );
        Assert.Equal(
            [10.45, 10.54],
            gap.GetProperty("geometry")
                .GetProperty("coordinates")
                .EnumerateArray()
                .Select(point => Math.Round(point[0].GetDouble(), 9))
        );
        Assert.Contains("96.51%", run.Output);
        Assert.EndsWith("C,D,45,54,9", File.ReadLines(Path.Combine(scratch["tables"], "gaps.csv")).Last());
    }

    [Fact]
    public async Task The_French_core_network_complies_as_far_as_its_publishers_say()
    {
        using var scratch = new Scratch();
        var france = PublicData("france-tent") + "/V1_core_400_150_afir_";
        await ToolRun.Successful(
            "import",
            "--roads",
            france + "edge.geojson",
            "--column",
            "class=core",
            "--stations",
            france + "node.geojson",
            "--stations-where",
            "nature=station_irve",
            "--column",
            "power (kW)=p_cum",
            "--rule",
            "60km,roads=True",
            "--out",
            scratch["france.json"]
        );

        var rule = Compliance.Of(CaseFile.Load(scratch["france.json"])).Rules.Single();

        Assert.Equal(0.9717, rule.ShareOfWholeRoads, 5e-5);
    }

    /// <summary>By Floyd and Warshall.</summary>
    private static double[,] Distances(int nodes, List<(int From, int To, int Km, bool OneWay)> arcs)
    {
        var km = new double[nodes, nodes];
        var pairs = Enumerable.Range(0, nodes * nodes).Select(pair => Math.DivRem(pair, nodes)).ToList();
        foreach (var (from, to) in pairs)
        {
            var direct = arcs.Where(arc =>
                (arc.From, arc.To) == (from, to) || (!arc.OneWay && (arc.To, arc.From) == (from, to))
            );
            km[from, to] = from == to ? 0 : direct.Min(arc => (double?)arc.Km) ?? double.PositiveInfinity;
        }

        for (var via = 0; via < nodes; via++)
        {
            foreach (var (from, to) in pairs)
            {
                km[from, to] = Math.Min(km[from, to], km[from, via] + km[via, to]);
            }
        }

        return km;
    }
}
