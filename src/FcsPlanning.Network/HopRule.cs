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

    public HopRule(Journey journey, IReadOnlySet<string> allSites, double fullRangeKm)
    {
        // A site at either end is of use only to a vehicle that leaves short of full, or must arrive with a charge.
        var emptyAtStart = journey.Range - journey.RangeAtStart;
        var first = journey.Repeats || emptyAtStart > 0 ? 0 : 1;
        var last = journey.MustArriveCharged ? journey.Arcs : journey.Arcs - 1;
        int[] steps =
        [
            .. Enumerable.Range(first, last - first + 1).Where(step => allSites.Contains(journey.Nodes[step])),
        ];
        sites = [.. steps.Select(step => journey.Nodes[step]).Distinct().Order(StringComparer.Ordinal)];
        passes = Array.ConvertAll(steps, step => (step, Array.IndexOf(sites, journey.Nodes[step])));
        foreach (var to in steps)
        {
            foreach (var from in steps.Where(from => from < to || journey.Repeats))
            {
                AddHop(
                    from,
                    to,
                    journey.PositionAt(to) - journey.PositionAt(from < to ? from : from - journey.Arcs),
                    startsRound: from >= to
                );
            }

            if (!journey.Repeats)
            {
                AddHop(Home, to, emptyAtStart + journey.PositionAt(to), startsRound: true);
                AddHop(to, Home, journey.Finish - journey.PositionAt(to), startsRound: false);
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
            if (length <= journey.Range)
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
        var arriving = driven.ToLookup(d => d.Hop.To);
        var leaving = driven.ToLookup(d => d.Hop.From);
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
