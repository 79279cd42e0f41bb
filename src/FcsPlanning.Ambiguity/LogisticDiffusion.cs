namespace FcsPlanning.Ambiguity;

/// <summary>The paper's diffusion, and its first-order expansion around the curve with no stations.</summary>
public sealed class LogisticDiffusion : IDiffusionModel
{
    /// <summary>θ(γ) = θ(γ−1) + a (1 + δ n(γ−ℓ)) (1 − θ(γ−1)/K).</summary>
    public IReadOnlyList<double> Exact(Adoption adoption, District district, IReadOnlyList<int> stations)
    {
        ArgumentNullException.ThrowIfNull(adoption);
        ArgumentNullException.ThrowIfNull(district);
        ArgumentNullException.ThrowIfNull(stations);
        var shares = new double[stations.Count];
        var share = district.Initial;
        for (var period = 1; period <= shares.Length; period++)
        {
            var standing = period > adoption.IncentiveLag ? stations[period - adoption.IncentiveLag - 1] : 0;
            share +=
                district.DiffusionRate[period]
                * (1 + district.Incentive * standing)
                * (1 - share / adoption.MarketPotential);
            shares[period - 1] = share;
        }

        return shares;
    }

    /// <summary>Δ(γ) = (1 − a/K) Δ(γ−1) + a (1 − b(γ−1)/K) δ n(γ−ℓ).</summary>
    public LinearAdoption Linear(Adoption adoption, District district, int period)
    {
        ArgumentNullException.ThrowIfNull(adoption);
        ArgumentNullException.ThrowIfNull(district);
        var gains = new double[period];
        var baseline = district.Initial;
        for (var now = 1; now <= period; now++)
        {
            var rate = district.DiffusionRate[now];
            var growth = rate * (1 - baseline / adoption.MarketPotential);
            gains = Array.ConvertAll(gains, gain => (1 - rate / adoption.MarketPotential) * gain);
            if (now > adoption.IncentiveLag)
            {
                gains[now - adoption.IncentiveLag - 1] += growth * district.Incentive;
            }

            baseline += growth;
        }

        return new LinearAdoption(baseline, gains);
    }
}
