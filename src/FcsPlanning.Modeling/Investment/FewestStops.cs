namespace FcsPlanning.Modeling;

/// <summary>
/// σ: for each flow with several cover sets, a lower bound on the stops per vehicle that the open sites allow. It changes no
/// optimum, but a cut written in σ prices the energy of every siting at once, where one written in x prices only its neighbours.
/// </summary>
internal sealed class FewestStops
{
    private readonly Traffic traffic;
    private readonly int pools;
    private readonly int firstColumn;
    private readonly int[] flows;
    private readonly Dictionary<int, int> placeOfFlow;

    public FewestStops(Traffic traffic, int periods, int pools, int firstColumn)
    {
        this.pools = pools;
        this.traffic = traffic;
        this.firstColumn = firstColumn;
        flows =
        [
            .. Enumerable
                .Range(0, traffic.Flows.Count)
                .Where(f => traffic.Flows[f].FreeChoice is { MayNeedSeveralStops: true }),
        ];
        placeOfFlow = flows.Index().ToDictionary(flow => flow.Item, flow => flow.Index);
        Count = periods * flows.Length;
    }

    public int Count { get; }

    /// <summary>By column: the forms in x that σ is at least. A national case has millions, and never asks for them.</summary>
    private LinearForm[][] Floors => field ??= [.. Enumerable.Range(0, Count).Select(FloorsOf)];

    public int? ColumnOf(int flow, int period) =>
        placeOfFlow.TryGetValue(flow, out var place) ? firstColumn + period * flows.Length + place : null;

    public double Most(int column) => Floors[column - firstColumn].Max(floor => floor.Constant);

    /// <summary>Appends σ to a fresh copy of the first stage. Held at 1, which every trip needs, it has no effect.</summary>
    public void AddTo(Model copy, bool held)
    {
        for (var k = 0; k < Count; k++)
        {
            var name = $"fewest_stops[{traffic.Flows[flows[k % flows.Length]].Name},{k / flows.Length + 1}]";
            var stops = copy.AddVariable(name, 1, held ? 1 : Most(firstColumn + k));
            foreach (var (j, floor) in (held ? [] : Floors[k]).Index())
            {
                copy.Add($"{name}.{j}", stops >= copy.ExpressionOf(floor));
            }
        }
    }

    /// <summary>Sets σ in a point to 1, which is right for its cost but gives weaker cuts.</summary>
    public void Hold(double[] point) => Array.Fill(point, 1, firstColumn, Count);

    /// <summary>Sets σ in a point from its x.</summary>
    public void Fill(double[] point)
    {
        for (var k = 0; k < Count; k++)
        {
            point[firstColumn + k] = Math.Max(1, Floors[k].Max(floor => floor.ValueAt(point)));
        }
    }

    private LinearForm[] FloorsOf(int place)
    {
        var flow = traffic.Flows[flows[place % flows.Length]];
        var offset = place / flows.Length * pools;
        return [.. flow.FreeChoice!.StopBounds().Select(bound => Floor(bound.Stops, bound.Saved))];

        LinearForm Floor(int stops, int[] saved)
        {
            var floor = new FormBuilder();
            floor.Constant = stops;
            for (var i = 0; i < saved.Length; i++)
            {
                floor.Add(offset + flow.Pools[i], -saved[i]);
            }

            return floor.Build();
        }
    }
}
