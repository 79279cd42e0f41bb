using FcsPlanning.Modeling;

namespace Wind;

/// <summary>Turbines as a new asset at each station. Their output per kW is each day's profile "wind", and may be spilled for free.</summary>
public sealed record OnSiteWind(double PricePerKw, double LifeYears, double MaxKw)
    : IInvestmentComponent,
        IOperatingComponent
{
    public void AddTo(InvestmentStage stage)
    {
        foreach (var site in stage.Case.Sites.Select(site => site.Node))
        {
            stage.AddAsset(new Asset("wind", site, PricePerKw, LifeYears, MaxKw));
            stage.Model.Add($"wind_needs_station[{site}]", stage.Periods, period =>
                stage.Stock("wind", site, period) <= MaxKw * stage.Stock(AssetNames.Station, site, period)
            );
        }
    }

    public void AddTo(OperatingDay day)
    {
        foreach (var step in day.Steps)
        {
            foreach (var site in day.Case.Sites.Select(site => site.Node))
            {
                var usedKw = 1000 * step.Model.AddVariable($"wind_mw[{site}]");
                step.Model.Add($"most_wind[{site}]", usedKw <= step.Profile("wind") * day.Stock("wind", site));
                step.InjectAtSite(site, usedKw);
            }
        }
    }
}
