namespace FcsPlanning.Benders;

/// <summary>
/// φ(α): the least that an open station costs in a year, less its takings, if it may sell any stops it likes at α times
/// their prices. The station's own rent is left out. φ is concave, so the polyline through solved points is below it. Immutable.
/// </summary>
internal sealed class SiteValue
{
    // Most sites sell at close to the full price, where φ also bends most.
    private static readonly double[] Levels =
    [
        0,
        0.4,
        0.55,
        0.65,
        0.73,
        0.8,
        0.85,
        0.89,
        0.92,
        0.945,
        0.965,
        0.98,
        0.99,
        0.996,
        1,
    ];

    // A choice with all but this much of the weight is made. Stopping early only lowers the value, which keeps it a bound.
    private const double WholeChoice = 1e-9;

    private readonly double[] values;

    public SiteValue(
        Year year,
        SiteKind kind,
        Func<VehicleClass, bool> isOpen,
        YearPrices prices,
        ISolver solver,
        CancellationToken cancellationToken
    )
    {
        values = Array.ConvertAll(Levels, _ => 0.0);
        if (kind.ConnectionsIn(year.Period).Length == 0)
        {
            // No station of this kind can stand yet.
            return;
        }

        var model = new Model();
        var station = new StationYear(model, year, kind, count: 1);
        var classes = year.Problem.Classes;
        var ranges = station.AddChargers([.. classes.Select(LinearExpression (vehicles) => isOpen(vehicles) ? 1 : 0)]);
        var connections = station.AddConnections();
        var cost = station.Rent;
        var takings = LinearExpression.Zero;
        var isOnFeeder = kind.Example.Site.HasBus;
        foreach (var (j, weight) in prices.Outlook.Weights.Index())
        {
            Variable[][] arrivals =
            [
                .. classes.Select(_ => Array.ConvertAll(year.Hours, _ => model.AddVariable("arrivals"))),
            ];
            var steps = station.Operate((vehicles, h) => arrivals[vehicles.Number][h], isOnFeeder);

            // No price is above the penalty, so a stop that is not served never pays. The bound keeps rounding from saying otherwise.
            foreach (var unserved in steps.SelectMany(step => step.Unserved))
            {
                unserved.SetBounds(0, 0);
            }

            cost +=
                weight
                * station.CostOf(
                    steps,
                    h => isOnFeeder ? prices.FeederPerKwh[j][h] : year.EnergyPerKwh(year.Hours[h]),
                    year.UnservedPerVehicle
                );
            foreach (var (own, perStop) in arrivals.Zip(prices.PerStop[j]))
            {
                takings += weight * own.Select((stops, h) => year.Hours[h].PerYear * perStop[h] * stops).Sum();
            }
        }

        var costForm = model.FormOf(cost);
        var takingsForm = model.FormOf(takings);
        var unit = year.Problem.MoneyUnit;
        Array.Fill(values, double.PositiveInfinity);
        using var session = solver.Open(model);
        foreach (var (k, level) in Levels.Index())
        {
            model.Minimize(new FormBuilder().Add(costForm, 1 / unit).Add(takingsForm, -level / unit).Build());
            values[k] =
                unit
                * Least(
                    [.. ranges.Where((_, number) => isOpen(classes[number])), connections],
                    double.PositiveInfinity
                );
        }

        // Branch and bound on the choices that the LP splits. It ends with every choice free again.
        double Least(Variable[][] choices, double cutoff)
        {
            var solution = session
                .SolveWithRetry(SolveOptions.Default, cancellationToken)
                .Required("the value of a site");
            var split = Array.Find(choices, options => options.Max(option => solution[option]) < 1 - WholeChoice);
            if (split is null || solution.Objective >= cutoff)
            {
                return Math.Min(cutoff, solution.Objective);
            }

            foreach (var option in split)
            {
                option.SetBounds(1, 1);
                cutoff = Least(Array.FindAll(choices, options => options != split), cutoff);
                option.SetBounds(0, double.PositiveInfinity);
            }

            return cutoff;
        }
    }

    /// <summary>The polyline at a level from 0 to 1, and its slope there.</summary>
    public (double Value, double Slope) At(double level)
    {
        var k = Levels.Length - 2;
        while (level < Levels[k] && k > 0)
        {
            k--;
        }

        var slope = (values[k + 1] - values[k]) / (Levels[k + 1] - Levels[k]);
        return (values[k] + slope * (level - Levels[k]), slope);
    }
}
