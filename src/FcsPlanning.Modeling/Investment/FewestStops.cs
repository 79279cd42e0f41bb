namespace FcsPlanning.Modeling;

/// <summary>
/// σ: for each flow with several cover sets, a lower bound on the stops per vehicle that the open sites allow. It changes no
/// optimum, but a cut written in σ prices the energy of every siting at once, where one written in x prices only its neighbours.
/// </summary>
internal sealed class FewestStops
{
    private readonly int firstColumn;
    private readonly Dictionary<(int Flow, int Period), int> columns = [];
    private readonly List<(string Name, LinearForm[] Floors)> variables = [];

    public FewestStops(Traffic traffic, int periods, int firstColumn)
    {
        this.firstColumn = firstColumn;
        for (var period = 0; period < periods; period++)
        {
            foreach (var (f, flow) in traffic.Flows.Index())
            {
                var offset = period * traffic.Sites.Count;
                if (
                    (flow.Rule as CoverRule)
                        ?.StopBounds()
                        .Select(bound => Floor(flow, offset, bound.Stops, bound.Saved))
                        .ToArray() is
                    { Length: > 0 } floors
                )
                {
                    columns[(f, period)] = firstColumn + variables.Count;
                    variables.Add(($"fewest_stops[{flow.Name},{period + 1}]", floors));
                }
            }
        }
    }

    public int Count => variables.Count;

    public int? ColumnOf(int flow, int period) => columns.TryGetValue((flow, period), out var column) ? column : null;

    public double Most(int column) => variables[column - firstColumn].Floors.Max(floor => floor.Constant);

    /// <summary>Appends σ to a fresh copy of the first stage. Held at 1, which every trip needs, it has no effect.</summary>
    public void AddTo(Model copy, bool held)
    {
        foreach (var (name, floors) in variables)
        {
            var stops = copy.AddVariable(name, 1, held ? 1 : Most(copy.Variables.Count));
            foreach (var (k, floor) in floors.Index().Where(_ => !held))
            {
                copy.Add($"{name}.{k}", stops >= copy.ExpressionOf(floor));
            }
        }
    }

    /// <summary>Sets σ in a point from its x.</summary>
    public void Fill(double[] point)
    {
        for (var k = 0; k < variables.Count; k++)
        {
            point[firstColumn + k] = Math.Max(1, variables[k].Floors.Max(floor => floor.ValueAt(point)));
        }
    }

    private static LinearForm Floor(Flow flow, int offset, int stops, int[] saved)
    {
        var floor = FormBuilder.Rent();
        floor.Constant = stops;
        for (var i = 0; i < saved.Length; i++)
        {
            floor.Add(offset + flow.Sites[i], -saved[i]);
        }

        return floor.Build();
    }
}
