namespace FcsPlanning.Modeling;

/// <summary>Adds each site's stocks to the first stage, and the constraints that tie them to its station.</summary>
internal sealed class StationInvestment(
    PlanningProblem problem,
    InvestmentStage stage,
    ImmutableArray<Variable> schedule
)
{
    private const double Kilo = 1000;

    private ModelScope Model => stage.Model;

    public StationStocks Add(Site site, int index)
    {
        var design = site.Adapt(problem.Case.Station);
        var existing = site.Existing ?? new ExistingStation();
        var charger = design.Charger;
        var node = site.Node;
        var spareKva = design.Substation.SpareKva;
        var maxSolar = problem.Formulation.Solar ? design.Solar.MaxKw : existing.SolarKw;
        var maxStorage = problem.Formulation.Storage ? design.Storage.MaxKwh : existing.StorageKwh;
        var maxSubstation = Math.Max(existing.SubstationKva, design.SubstationFor(charger.Max));

        var x = RegisterStation(site, design, index);
        var z = stage.Add(
            new Asset(AssetNames.Chargers, node, charger.Cost, charger.LifeYears, charger.Max)
            {
                IsInteger = true,
                Existing = existing.Chargers,
            },
            scale: 1
        );
        var solar = AddInThousands(
            AssetNames.Solar,
            design.Solar.CostPerKw,
            design.Solar.LifeYears,
            maxSolar,
            existing.SolarKw
        );
        var storage = AddInThousands(
            AssetNames.Storage,
            design.Storage.CostPerKwh,
            design.Storage.LifeYears,
            maxStorage,
            existing.StorageKwh
        );
        var substation = AddInThousands(
            AssetNames.Substation,
            design.Substation.CostPerKva,
            design.Substation.LifeYears,
            maxSubstation,
            existing.SubstationKva
        );
        var mostServed = problem.Service.Breakpoints.Max(point => point.VehiclesPerHour);
        Variable[] capacity =
        [
            .. stage.Periods.Select(period => Model.AddVariable($"capacity[{node},{period}]", 0, mostServed)),
        ];

        for (var p = 0; p < problem.Periods; p++)
        {
            var at = $"{node},{p + 1}";
            Model.Add($"fewest_chargers[{at}]", z[p] >= charger.Min * x[p]);
            Model.Add($"most_chargers[{at}]", z[p] <= charger.Max * x[p]);
            Model.Add($"most_solar[{at}]", solar[p] / Kilo <= maxSolar / Kilo * x[p]);
            Model.Add($"most_storage[{at}]", storage[p] / Kilo <= maxStorage / Kilo * x[p]);
            if (design.ConnectionSteps.Length == 0)
            {
                // The factor x changes no plan, since a closed site has no chargers, but it tightens the relaxation.
                var usableSpareKva = Math.Min(spareKva, charger.Kw * charger.Max);
                Model.Add(
                    $"connection[{at}]",
                    charger.Kw * z[p] / Kilo <= (usableSpareKva * x[p] + substation[p]) / Kilo
                );
            }

            problem.Service.Limit(Model, at, capacity[p], z[p], x[p]);
        }

        // A user's component may draw any amount at the site.
        double? mostDrawKw =
            problem.Formulation.Operations.Count > 0
                ? null
                : problem.ChargeKwh * mostServed + design.Storage.ChargeRate * maxStorage;
        return new StationStocks(
            site,
            design,
            new SiteSupply(stage, design, x, mostDrawKw),
            capacity,
            [x, z, solar, storage, substation]
        );

        AssetStock AddInThousands(string name, double price, double lifeYears, double max, double standing) =>
            stage.Add(new Asset(name, node, price, lifeYears, max) { Existing = standing }, Kilo);
    }

    /// <summary>The station's columns are in the schedule already.</summary>
    private AssetStock RegisterStation(Site site, StationDesign design, int index)
    {
        var asset = new Asset(AssetNames.Station, site.Node, design.Cost, design.LifeYears, Max: 1)
        {
            IsInteger = true,
            Existing = site.Existing is null ? 0 : 1,
        };
        var columns = Enumerable
            .Range(0, problem.Periods)
            .Select(period => schedule[period * problem.Siting.Sites + index]);
        return stage.Register(new AssetStock(asset, [.. columns], Scale: 1));
    }
}
