namespace FcsPlanning.Benders;

/// <summary>
/// How many stations a route can have in a plan that is not much dearer than a certificate's bound. A plan pays the premium
/// of each site that it opens, and the tolls of each flow beyond those that count. It belongs to one thread.
/// </summary>
internal sealed class MostStations
{
    // Of the subgradient on the shares that are charged. Every step gives a valid line, and later ones gain little.
    private const int Steps = 24;

    // Rewards for a station, as shares of what an idle one costs. Each gives one line under the premium.
    private static readonly double[] Rewards = [0.15, 0.35, 0.7, 1.4];

    private readonly Certificate certificate;
    private readonly int periods;
    private readonly double stationCost;

    // By site and period: the flows that pay a toll there. A payer is a flow in a period.
    private readonly (int Payer, double Toll)[][][] tolls;
    private readonly double[] tollsThatCount;

    // By payer: the share of its excess that is charged, and its tolls at the stations of the moment.
    private readonly double[] charged;
    private readonly double[] paid;

    public MostStations(Certificate certificate, FlowTable flows)
    {
        this.certificate = certificate;
        periods = certificate.Markets.Length;
        stationCost = certificate.Markets.Average(market => market.IdleStationCost);
        var lists = Array.ConvertAll(certificate.OpeningPremiums, _ =>
            Array.ConvertAll(certificate.Markets, _ => new List<(int, double)>())
        );
        for (var p = 0; p < periods; p++)
        {
            for (var f = 0; f < flows.Count; f++)
            {
                foreach (var (place, toll) in certificate.Tolls[p][f].Index().Where(toll => toll.Item > 0))
                {
                    lists[flows.Runs[f].Sites[place]][p].Add((p * flows.Count + f, toll));
                }
            }
        }

        tolls = Array.ConvertAll(lists, site => Array.ConvertAll(site, list => list.ToArray()));
        tollsThatCount = [.. certificate.TollsThatCount.SelectMany(period => period)];
        charged = new double[tollsThatCount.Length];
        paid = new double[tollsThatCount.Length];
    }

    /// <summary>The terms that <see cref="Lines"/> goes through for a route.</summary>
    public long EffortOf(int[] route) =>
        2L * Steps * Rewards.Length * route.Sum(site => tolls[site].Sum(period => period.Length));

    /// <summary>Lines premium ≥ Intercept + Slope · count, where the count weighs the route's stations by period.</summary>
    public (double Intercept, double Slope)[] Lines(int[] route, double[] weights)
    {
        int[] payers =
        [
            .. route.SelectMany(site => tolls[site].SelectMany(period => period)).Select(toll => toll.Payer).Distinct(),
        ];
        Array.ForEach(payers, payer => charged[payer] = 0.5);
        return Array.ConvertAll(Rewards, share =>
        {
            var reward = share * stationCost;
            var best = double.NegativeInfinity;
            for (var step = 0; step < Steps; step++)
            {
                Array.ForEach(payers, payer => paid[payer] = 0);
                var value =
                    route.Sum(site => Open(site, reward, weights))
                    - payers.Sum(payer => charged[payer] * tollsThatCount[payer]);
                best = Math.Max(best, value);
                foreach (var payer in payers)
                {
                    var excess =
                        (paid[payer] - tollsThatCount[payer]) / (paid[payer] + tollsThatCount[payer] + double.Epsilon);
                    charged[payer] = Math.Clamp(charged[payer] + excess / (3 + step), 0, 1);
                }
            }

            return (best, reward);
        });
    }

    /// <summary>Opens a site in the period in which that costs least, rewards taken off, and gives that cost.</summary>
    private double Open(int site, double reward, double[] weights)
    {
        var premiums = certificate.OpeningPremiums[site];
        var least = premiums[periods];
        var opensIn = periods;
        var standing = 0.0;
        for (var p = periods - 1; p >= 0; p--)
        {
            standing -= reward * weights[p];
            foreach (var (payer, toll) in tolls[site][p])
            {
                standing += charged[payer] * toll;
            }

            if (premiums[p] + standing < least)
            {
                least = premiums[p] + standing;
                opensIn = p;
            }
        }

        for (var p = opensIn; p < periods; p++)
        {
            foreach (var (payer, toll) in tolls[site][p])
            {
                paid[payer] += toll;
            }
        }

        return least;
    }
}
