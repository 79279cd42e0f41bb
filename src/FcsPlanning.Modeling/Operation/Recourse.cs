using System.Collections.Concurrent;

namespace FcsPlanning.Modeling;

/// <summary>One operating LP. All three count from 0.</summary>
internal readonly record struct BlockId(int Period, int Scenario, int Day);

/// <summary>
/// The second stage. A day's LP is written once, in terms of inputs; periods and scenarios differ only in how those inputs
/// follow from a first-stage point. Safe to share between threads.
/// </summary>
internal sealed class Recourse
{
    // About a gigabyte. Days beyond it are built again whenever they are needed.
    private const long MostCachedColumns = 2_000_000;

    private readonly PlanningProblem problem;
    private readonly Lazy<FlowDemand[][]>[] demand;
    private readonly ConcurrentDictionary<(int Period, int Day), Lazy<OperatingBlock>> blocks = [];
    private long cachedColumns;

    public Recourse(PlanningProblem problem)
    {
        this.problem = problem;
        demand =
        [
            .. Enumerable
                .Range(0, problem.Periods)
                .Select(period => new Lazy<FlowDemand[][]>(() => FlowDemand.In(problem, period))),
        ];
        StopsPerStep = problem.Traffic.Flows.Sum(flow => (long)flow.Sites.Length);
        if (!problem.Formulation.HasBuiltInAdoption)
        {
            // Only a user's rates can be negative, which must show when the case is checked.
            Array.ForEach(demand, period => _ = period.Value);
        }
    }

    /// <summary>The stop variables in one step of the whole LP.</summary>
    public long StopsPerStep { get; }

    /// <summary>Whether they are so many that a plan is best priced over its open sites alone, with its traffic routed outside the LP.</summary>
    public bool IsLarge => StopsPerStep >= problem.Formulation.LargeFromStops;

    /// <summary>Every site and every flow: the LP that holds for any point, and so gives cuts.</summary>
    public DayLayout Whole =>
        field ??= LayoutOf(
            [.. Enumerable.Range(0, problem.Traffic.Sites.Count)],
            [.. Enumerable.Range(0, problem.Traffic.Flows.Count)],
            isRouted: false
        );

    public Input[] Inputs => Whole.Inputs;

    /// <summary>Per period, the scenarios from the most traffic to the least: neighbours are few pivots apart.</summary>
    public int[][] ScenarioOrder =>
        field ??= Array.ConvertAll(demand, period =>
            Enumerable
                .Range(0, problem.Scenarios)
                .OrderByDescending(s => period.Value[s].Sum(flow => flow.Most))
                .ToArray()
        );

    /// <summary>By flow.</summary>
    public FlowDemand[] Demand(int period, int scenario) => demand[period].Value[scenario];

    public DayLayout LayoutOf(int[] sites, int[] flows, bool isRouted) =>
        new(sites, flows, [.. ListInputs(sites, flows, takesCuts: !isRouted)], isRouted);

    /// <summary>Whether two points give a period the same operating LPs.</summary>
    public bool AreAlike(int period, double[] one, double[] other)
    {
        var assets = ListInputs([.. Enumerable.Range(0, problem.Traffic.Sites.Count)], flows: [], takesCuts: false);
        return assets
                .Where(input => input.Columns.Length > 0)
                .All(input => one[input.Columns[period]] == other[input.Columns[period]])
            && demand[period]
                .Value.All(flows =>
                    Array.TrueForAll(flows, flow => flow.Vehicles.ValueAt(one) == flow.Vehicles.ValueAt(other))
                );
    }

    public OperatingBlock Block(int period, int day)
    {
        // Only a user's component can make a day's LP depend on the period.
        var key = (Period: problem.Formulation.Operations.Count == 0 ? 0 : period, day);
        if (!blocks.ContainsKey(key) && Interlocked.Read(ref cachedColumns) > MostCachedColumns)
        {
            return new OperatingBlock(problem, key.Period, day, Whole);
        }

        return blocks
            .GetOrAdd(key, _ => new Lazy<OperatingBlock>(() =>
            {
                var block = new OperatingBlock(problem, key.Period, day, Whole);
                Interlocked.Add(ref cachedColumns, block.Program.Columns.Length);
                return block;
            }))
            .Value;
    }

    /// <summary>A flow's EVs a day under the schedule that brings the most.</summary>
    public double MostVehicles(int period, int scenario, int flow) => Demand(period, scenario)[flow].Most;

    public double[] InputsAt(int period, int scenario, double[] point, DayLayout? layout = null)
    {
        var flows = Demand(period, scenario);
        return Array.ConvertAll((layout ?? Whole).Inputs, input => input.Kind switch
            {
                InputKind.Stock or InputKind.Capacity => point[input.Columns[period]],
                InputKind.LoadGrowth => problem.Case.Horizon.LoadGrowth[period + 1],
                InputKind.OpenVehicles => flows[input.Flow].Most * point[input.Columns[period]],
                InputKind.Stops => flows[input.Flow].Vehicles.ValueAt(point)
                    + flows[input.Flow].Least * (point[input.Columns[period]] - 1),
                _ => flows[input.Flow].Vehicles.ValueAt(point),
            });
    }

    /// <summary>The same mapping as <see cref="InputsAt"/>, for a form in the inputs.</summary>
    public LinearForm Substitute(int period, int scenario, LinearForm form)
    {
        var flows = Demand(period, scenario);
        var sum = FormBuilder.Rent();
        sum.Constant = form.Constant;
        for (var k = 0; k < form.Count; k++)
        {
            var input = Inputs[form.Columns[k]];
            var factor = form.Coefficients[k];
            switch (input.Kind)
            {
                case InputKind.Stock or InputKind.Capacity:
                    sum.Add(input.Columns[period], factor);
                    break;
                case InputKind.LoadGrowth:
                    sum.Constant += factor * problem.Case.Horizon.LoadGrowth[period + 1];
                    break;
                case InputKind.OpenVehicles:
                    sum.Add(input.Columns[period], factor * flows[input.Flow].Most);
                    break;
                case InputKind.Stops:
                    sum.Add(flows[input.Flow].Vehicles, factor)
                        .Add(input.Columns[period], factor * flows[input.Flow].Least);
                    sum.Constant -= factor * flows[input.Flow].Least;
                    break;
                default:
                    sum.Add(flows[input.Flow].Vehicles, factor);
                    break;
            }
        }

        return sum.Build();
    }

    /// <summary>Inputs of no real plan, with little demand and room everywhere. Their duals are the prices of an uncongested day.</summary>
    /// <param name="like">Real inputs whose mix of load, traffic and assets is kept; without them, there are next to no assets.</param>
    public double[] RoomyInputs(double[]? like = null)
    {
        const double Plenty = 1e4;
        const double Shrunk = 0.02;
        var first = problem.FirstStage;
        var stocks = first.Stage.Stocks.ToDictionary(stock => stock.Variables[0].Index);
        return
        [
            .. Inputs.Select(
                (input, k) =>
                    input.Kind switch
                    {
                        InputKind.Stock => stocks[input.Columns[0]].Asset.Name switch
                        {
                            AssetNames.LineUpgrade => 100,
                            AssetNames.Station => 1,
                            // At exactly zero, an asset's duals could put any worth on it.
                            _ => Shrunk * (like?[k] ?? 0)
                                + (like is null ? 1e-4 : 1e-5) * first.Model.Variables[input.Columns[0]].Upper,
                        },
                        InputKind.LoadGrowth => Shrunk * like?[k] ?? 0.1,
                        InputKind.Vehicles => Shrunk * like?[k] ?? 1,
                        InputKind.Stops => Shrunk * like?[k] ?? first.Stops.Most(input.Columns[0]) + 1,
                        _ => Plenty,
                    }
            ),
        ];
    }

    private IEnumerable<Input> ListInputs(int[] sites, int[] flows, bool takesCuts)
    {
        var first = problem.FirstStage;
        var capacities = sites
            .Select(site => first.Stations[site])
            .SelectMany(station =>
                new[] { station.Capacity, station.Supply.ConnectionMw, station.Supply.ContractedMw }
            );
        return first
            .Stage.Stocks.Select(stock => new Input(InputKind.Stock, 0, Columns(stock.Variables)))
            .Concat(
                capacities.OfType<Variable[]>().Select(capacity => new Input(InputKind.Capacity, 0, Columns(capacity)))
            )
            .Append(new Input(InputKind.LoadGrowth, 0, []))
            .Concat(flows.SelectMany(f => InputsOf(problem.Traffic.Flows[f], f)));

        IEnumerable<Input> InputsOf(Flow flow, int f)
        {
            yield return new Input(InputKind.Vehicles, f, []);
            foreach (var site in flow.Sites)
            {
                yield return new Input(InputKind.OpenVehicles, f, Columns(first.Stations[site].Open.Variables));
            }

            if (demand.Any(period => period.Value.Any(scenario => scenario[f].Vehicles.Count > 0)))
            {
                yield return new Input(InputKind.MostVehicles, f, []);
            }

            if (takesCuts && first.Stops.ColumnOf(f, 0) is not null)
            {
                yield return new Input(
                    InputKind.Stops,
                    f,
                    [.. Enumerable.Range(0, problem.Periods).Select(period => first.Stops.ColumnOf(f, period)!.Value)]
                );
            }
        }

        static int[] Columns(Variable[] variables) => Array.ConvertAll(variables, variable => variable.Index);
    }
}
