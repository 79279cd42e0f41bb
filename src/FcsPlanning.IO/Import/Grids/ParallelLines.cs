using System.Numerics;

namespace FcsPlanning.IO;

/// <summary>Circuits between the same two buses are one line to a radial model.</summary>
internal static class ParallelLines
{
    public static List<Line> Merge(IEnumerable<Line> lines, List<string> notes)
    {
        var groups = lines.GroupBy(line =>
            string.CompareOrdinal(line.From, line.To) < 0 ? (line.From, line.To) : (line.To, line.From)
        );
        List<Line> merged = [];
        List<string> names = [];
        foreach (var circuits in groups.Select(group => group.ToList()))
        {
            merged.Add(circuits.Count == 1 ? circuits[0] : Equivalent(circuits));
            names.AddRange(circuits.Count == 1 ? [] : [merged[^1].Id]);
        }

        if (names.Count > 0)
        {
            notes.Add($"parallel circuits are merged into one equivalent line each: {ImportRun.Some(names)}.");
        }

        return merged;
    }

    private static Line Equivalent(List<Line> circuits)
    {
        var impedances = circuits.ConvertAll(line => new Complex(line.ROhm, line.XOhm));
        var shorted = impedances.Count(impedance => impedance == 0);
        var admittance = impedances.Aggregate(Complex.Zero, (sum, impedance) => sum + 1 / impedance);
        var whole = shorted > 0 || admittance == 0 ? 0 : 1 / admittance;
        var shares = impedances.ConvertAll(ShareOf);
        return circuits[0] with
        {
            Id = string.Join('+', circuits.Select(line => line.Id)),
            Km = circuits.Average(line => line.Km),
            ROhm = Rounding.ToDigits(whole.Real),
            XOhm = Rounding.ToDigits(whole.Imaginary),
            MaxKw = LimitOf(line => line.MaxKw),
            MaxKvar = LimitOf(line => line.MaxKvar),
        };

        double ShareOf(Complex impedance)
        {
            if (shorted > 0)
            {
                return impedance == 0 ? 1.0 / shorted : 0;
            }

            return (whole / impedance).Magnitude;
        }

        // The flow divides by admittance, so the circuit that is full first sets the limit.
        double? LimitOf(Func<Line, double?> limit)
        {
            var least = circuits.Zip(shares).Where(one => one.Second > 0).Min(one => limit(one.First) / one.Second);
            return least is { } total ? Math.Round(total, 3) : null;
        }
    }
}
