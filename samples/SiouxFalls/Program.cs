// Plans the paper-sized case to 1%, or to the gap given as an argument. Ctrl+C gives the best plan so far.
using System.Globalization;
using FcsPlanning;
using FcsPlanning.IO;
using FcsPlanning.Modeling;

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    interrupt.Cancel();
};

var result = await FcsPlanner
    .For(CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "sioux-falls.json")))
    .UseD3R()
    .WithGap(args is [var gap] ? double.Parse(gap, CultureInfo.InvariantCulture) : 0.01)
    .Build()
    .SolveAsync(
        new Progress<SolveProgress>(now =>
            Console.Error.WriteLine($"{now.Seconds, 6:0.0} s  cost {now.UpperBound:N0}  gap {now.Gap:P3}")
        ),
        interrupt.Token
    );

foreach (var period in result.Plan.Periods)
{
    Console.WriteLine(
        $"Period {period.Period}: {period.Stations.Count} stations, {period.Stations.Sum(station => station.Chargers)} chargers, {period.UpgradedLines.Count} upgraded lines"
    );
}

foreach (var (name, cost) in result.Costs.Parts().Append(("Total", result.TotalCost)))
{
    Console.WriteLine($"{name, -22}{cost, 14:N0}");
}
