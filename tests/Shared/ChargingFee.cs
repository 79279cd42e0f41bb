namespace FcsPlanning.Tests;

/// <summary>Income from each kWh sold, which makes operation worth less than nothing.</summary>
internal sealed record ChargingFee(double PerKwh) : IOperatingComponent
{
    public void AddTo(OperatingDay day) =>
        day.AddCost(
            -PerKwh * day.Steps.Sum(step => step.Hours * day.Case.Sites.Sum(site => step.ChargingKw(site.Node)))
        );
}
