using FcsPlanning.Ambiguity;
using FcsPlanning.Solvers;

namespace Wasserstein;

/// <summary>
/// The distributions to which the empirical one can be moved within a budget. Two scenarios are as far apart as their adoption
/// rates, on average and as a share of the baseline. The budget may grow with the adoption that the stations bring.
/// </summary>
public sealed record WassersteinBall(double Radius, double RadiusPerShift = 0) : IAmbiguitySet
{
    public void Constrain(AmbiguityStage stage)
    {
        var model = stage.Model;
        var scenarios = Enumerable.Range(0, stage.Scenarios.Count).ToList();
        var trips = stage.Trips.Where(trip => trip.Baseline > 0).ToList();
        var count = Math.Max(1, trips.Count);
        var total = stage.Scenarios.Sum(scenario => scenario.Probability);
        var moved = scenarios.ConvertAll(from => scenarios.ConvertAll(to => model.AddVariable($"moved[{from},{to}]")));

        model.Add("leaves", scenarios, from => moved[from].Sum() == stage.Scenarios[from].Probability / total);
        model.Add("arrives", scenarios, to => scenarios.Sum(from => moved[from][to]) == stage.Probabilities[to]);
        model.Add(
            "budget",
            scenarios.Sum(from => scenarios.Sum(to => Distance(from, to) * moved[from][to]))
                <= Radius + RadiusPerShift * trips.Sum(trip => trip.Shift / trip.Baseline) / count
        );

        double Distance(int one, int other) =>
            trips.Sum(trip => Math.Abs(stage.Rate(trip, one) - stage.Rate(trip, other)) / trip.Baseline) / count;
    }
}
