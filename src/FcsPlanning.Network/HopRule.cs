using FcsPlanning.Solvers;

namespace FcsPlanning.Network;

/// <summary>
/// Each pass of a site is a stop of its own, which refills what was used since the last one. Vehicles flow over
/// hops: drives from one charge to the next that are within range.
/// </summary>
internal sealed class HopRule : IChargingRule
{
    private const int Home = -1;

    private readonly string[] sites;
    private readonly (int Step, int Site)[] passes;
    private readonly List<(int From, int To, double Charges, bool StartsRound)> hops = [];

    public HopRule(
        RoundTrip trip,
        IReadOnlySet<string> allSites,
        double usableRangeKm,
        double fullRangeKm,
        bool startsFull
    )
    {
        var first = startsFull ? 1 : 0;
        int[] steps =
        [
            .. Enumerable.Range(first, trip.Arcs - first).Where(step => allSites.Contains(trip.Nodes[step])),
        ];
        sites = [.. steps.Select(step => trip.Nodes[step]).Distinct().Order(StringComparer.Ordinal)];
        passes = Array.ConvertAll(steps, step => (step, Array.IndexOf(sites, trip.Nodes[step])));
        var range = Distance.FromKm(usableRangeKm);
        foreach (var to in steps)
        {
            foreach (var from in steps.Where(from => from < to || !startsFull))
            {
                AddHop(
                    from,
                    to,
                    trip.PositionAt(to) - trip.PositionAt(from < to ? from : from - trip.Arcs),
                    startsRound: from >= to
                );
            }

            if (startsFull)
            {
                AddHop(Home, to, trip.PositionAt(to), startsRound: true);
                AddHop(to, Home, trip.PositionAt(trip.Arcs) - trip.PositionAt(to), startsRound: false);
            }
        }

        Key = string.Join(
            '\n',
            passes
                .Select(pass => $"{pass.Step} {sites[pass.Site]}")
                .Concat(hops.Select(hop => Invariant($"{hop.From} {hop.To} {hop.Charges}")))
        );

        void AddHop(int from, int to, long length, bool startsRound)
        {
            if (length <= range)
            {
                hops.Add((from, to, Distance.ToKm(length) / fullRangeKm, startsRound));
            }
        }
    }

    public string Key { get; }

    public IReadOnlyList<string> Sites => sites;

    public LinearExpression[] AddStops(
        ModelScope scope,
        string name,
        LinearExpression flow,
        Func<int, IEnumerable<LinearExpression>> mostAt
    )
    {
        var driven = hops.ConvertAll(hop =>
            (Hop: hop, Vehicles: scope.AddVariable($"hop[{name},{hop.From + 1},{hop.To + 1}]"))
        );
        var (arriving, leaving) = (driven.ToLookup(d => d.Hop.To), driven.ToLookup(d => d.Hop.From));
        scope.Add($"every_vehicle[{name}]", driven.Where(d => d.Hop.StartsRound).Sum(d => d.Vehicles) == flow);
        var charges = Array.ConvertAll(sites, _ => LinearExpression.Zero);
        foreach (var (step, site) in passes)
        {
            var stopping = arriving[step].Sum(d => d.Vehicles);
            scope.Add($"drive_on[{name},{step}]", stopping == leaving[step].Sum(d => d.Vehicles));
            foreach (var (k, limit) in mostAt(site).Index())
            {
                scope.Add($"stop_limit[{name},{step},{k}]", stopping <= limit);
            }

            charges[site] += arriving[step].Sum(d => d.Hop.Charges * d.Vehicles);
        }

        return charges;
    }

    /// <summary>A stop only refills what was driven, so none draws energy for nothing.</summary>
    public void KeepNeedless(double flow, Span<double> charges) => charges.Clear();
}
