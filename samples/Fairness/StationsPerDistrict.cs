using FcsPlanning.Modeling;
using FcsPlanning.Solvers;

namespace Fairness;

/// <summary>From some period on, a district has at least so many stations among its sites.</summary>
public sealed record StationsPerDistrict(string District, string[] Sites, int Least, int FromPeriod = 1)
    : IInvestmentComponent
{
    public void AddTo(InvestmentStage stage) =>
        stage.Model.Add($"fairness_{District}", stage.Periods.Where(period => period >= FromPeriod), period =>
            Sites.Sum(site => stage.Stock(AssetNames.Station, site, period)) >= Least
        );
}
