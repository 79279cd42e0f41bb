namespace FcsPlanning.Ambiguity;

/// <summary>How a trip's electric share grows with the stations on its route.</summary>
public interface IDiffusionModel
{
    /// <summary>The share in each period, for reports.</summary>
    /// <param name="adoption">The case's adoption settings.</param>
    /// <param name="district">The trip's district.</param>
    /// <param name="stations">The stations that stand on the route in each period.</param>
    IReadOnlyList<double> Exact(Adoption adoption, District district, IReadOnlyList<int> stations);

    /// <summary>The mean that the optimisation uses for a period, counted from 1.</summary>
    LinearAdoption Linear(Adoption adoption, District district, int period);
}

/// <summary>A mean that is linear in the stations: b + Σ gain(r) · n(r).</summary>
/// <param name="Baseline">b: the share with no stations.</param>
/// <param name="GainPerStation">What each station standing in period 1, 2, … adds, up to the period itself.</param>
public sealed record LinearAdoption(double Baseline, IReadOnlyList<double> GainPerStation);
