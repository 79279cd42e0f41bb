// The paper's whole case study. Arguments: a folder for the results, and a case other than Sioux Falls.
// Run it again after an interruption, and it goes on where it stopped.
using FcsPlanning;
using FcsPlanning.IO;
using FcsPlanning.Modeling;
using FcsPlanning.Reporting;

var folder = Directory.CreateDirectory(args.ElementAtOrDefault(0) ?? Path.Combine("artifacts", "paper-study")).FullName;
var planning = CaseFile.Load(
    args.ElementAtOrDefault(1) ?? Path.Combine(AppContext.BaseDirectory, "cases", "sioux-falls.json")
);
var builder = For(planning);
var lastStep = "";
var progress = new Progress<StudyProgress>(now =>
{
    if (Interlocked.Exchange(ref lastStep, now.Step) != now.Step)
    {
        Console.Error.WriteLine($"[{now.Done}/{now.Total}] {now.Step}");
    }
});

var comparison = await builder.WithCheckpoint(In("comparison.checkpoint")).CompareAsync(progress: progress);
StudyFile.Save(comparison, In("comparison.json"));
CsvExport.Save(comparison, In("comparison"));
foreach (var (numeral, description, result, tests, noPlan) in comparison.Strategies)
{
    Console.WriteLine(
        $"{numeral, -4}{description, -26}{result?.TotalCost, 16:N0}  under D³R {tests?.WorstCost, 16:N0} {noPlan}{tests?.EmptySet}"
    );
    if (result is not null)
    {
        CsvExport.Save(await builder.AssessAsync(result.Plan), In($"assessment-{numeral}"));
    }
}

// The paper's cases 2 and 3: Strategies I to III with traffic doubled, and with incentives doubled.
foreach (var variant in Enum.GetValues<Variant>())
{
    await StudyAsync("double-traffic", planning.Scaled(traffic: 2), variant);
    await StudyAsync("double-incentive", planning.Scaled(incentive: 2), variant);
}

var sweep = await builder.SweepAsync(
    trafficLevels: [0.75, 1, 1.25, 1.5, 1.75],
    incentiveFactors: [0.5, 1, 2],
    In("sweep.json"),
    progress
);
CsvExport.Save(sweep, folder);
foreach (var point in sweep.Points)
{
    Console.WriteLine(
        $"traffic {point.Traffic, 4}, incentive {point.Incentive, 3}: VD³RS {point.Value.Undefined ?? $"{point.Value.Share:P2} to {point.Value.AtMost:P2}"}"
    );
}

if (comparison.Strategies[0].Result is { } best)
{
    CsvExport.Save(await builder.OperateAsync(best.Plan), folder);
    await HtmlReport.SaveAsync(builder, best, In("report.html"), comparison, sweep, progress);
    Console.WriteLine($"The report and the tables are in {folder}.");
}

async Task StudyAsync(string name, PlanningCase changed, Variant variant)
{
    var planner = For(changed).Use(variant).WithCheckpoint(In($"{name}-{variant}.checkpoint")).Build();
    var result = await planner.SolveAsync();
    var assessment = await For(changed).AssessAsync(result.Plan);
    var tests = assessment.OutOfSample;
    CsvExport.Save(assessment, In($"{name}-{variant}"));
    Console.WriteLine(
        $"{name, -18}{variant, -4}{result.TotalCost, 16:N0}  gap {result.Gap:P2}  under D³R {tests.WorstCost, 16:N0} {tests.EmptySet}"
    );
}

string In(string name) => Path.Combine(folder, name);

static PlannerBuilder For(PlanningCase planning) =>
    FcsPlanner.For(planning).WithGap(1e-3).WithTimeLimit(TimeSpan.FromMinutes(3));
