using FcsPlanning.Modeling;

namespace Wind;

/// <summary>A daily charge on each station's highest draw from the grid. </summary>
public sealed record DemandCharge(double PricePerKwDay) : IOperatingComponent
{
    public void AddTo(OperatingDay day)
    {
        foreach (var site in day.Case.Sites.Select(site => site.Node))
        {
            var peakMw = day.Model.AddVariable($"peak_mw[{site}]");
            foreach (var step in day.Steps)
            {
                step.Model.Add($"peak[{site}]", peakMw >= step.GridDrawKw(site) / 1000);
            }

            day.AddCost(PricePerKwDay * 1000 * peakMw);
        }
    }
}
