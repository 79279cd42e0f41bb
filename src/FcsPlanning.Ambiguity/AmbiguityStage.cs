using FcsPlanning.Solvers;

namespace FcsPlanning.Ambiguity;

/// <summary>What an <see cref="IAmbiguitySet"/> works with in one period.</summary>
public sealed class AmbiguityStage
{
    private readonly ISupport support;

    internal AmbiguityStage(
        Model model,
        int period,
        Adoption adoption,
        IReadOnlyList<Scenario> scenarios,
        IReadOnlyList<TripOutlook> trips,
        ISupport support
    )
    {
        Model = model;
        Period = period;
        Adoption = adoption;
        Scenarios = scenarios;
        Trips = trips;
        this.support = support;
        Probabilities = [.. scenarios.Select((_, s) => model.AddVariable($"probability[{s + 1}]"))];
        model.Add("total_probability", Probabilities.Sum() == 1);
    }

    /// <summary>Where constraints go. Keep their terms near 1, so that one limit suits all their dual variables.</summary>
    public ModelScope Model { get; }

    /// <summary>The period, counted from 1.</summary>
    public int Period { get; }

    /// <summary>The case's adoption settings.</summary>
    public Adoption Adoption { get; }

    /// <summary>The scenarios, given or generated.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; }

    /// <summary>The trips that charge on the road.</summary>
    public IReadOnlyList<TripOutlook> Trips { get; }

    /// <summary>π, one per scenario. They are already at least zero and add up to one.</summary>
    public IReadOnlyList<Variable> Probabilities { get; }

    /// <summary>θ: a trip's electric share in a scenario.</summary>
    /// <exception cref="InvalidOperationException">The support moves with the plan.</exception>
    public double Rate(TripOutlook trip, int scenario) =>
        support.Rate(trip, Scenarios[scenario]).ToForm() is { Count: 0 } rate
            ? rate.Constant
            : throw new InvalidOperationException(
                "This ambiguity set needs adoption rates that do not move with the plan. Use it with Supports.Reach or Supports.Baseline."
            );

    /// <summary>Σ πₛ value(s).</summary>
    public LinearExpression Expectation(Func<int, double> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        var sum = new FormBuilder();
        for (var s = 0; s < Probabilities.Count; s++)
        {
            sum.Add(Probabilities[s].Index, value(s));
        }

        return Model.ExpressionOf(sum.Build());
    }
}
