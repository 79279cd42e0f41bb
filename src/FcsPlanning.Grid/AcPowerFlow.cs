using System.Numerics;

namespace FcsPlanning.Grid;

/// <summary>The true state of a balanced feeder. Lists follow <see cref="Feeder.Buses"/> and <see cref="Feeder.Branches"/>.</summary>
/// <param name="VoltagesPu">The magnitude of each bus's voltage.</param>
/// <param name="FlowsKw">Each line's active flow away from the source, at the end where it is larger.</param>
/// <param name="FlowsKvar">Its reactive flow likewise.</param>
/// <param name="LossKw">The active power lost in all lines.</param>
public sealed record AcSolution(
    IReadOnlyList<double> VoltagesPu,
    IReadOnlyList<double> FlowsKw,
    IReadOnlyList<double> FlowsKvar,
    double LossKw
)
{
    /// <summary>The active power lost in each line; none in a lossless model.</summary>
    public IReadOnlyList<double> LineLossesKw { get; init; } = [];
}

/// <summary>AC power flow on a radial feeder with constant-power loads, by backward/forward sweep.</summary>
public static class AcPowerFlow
{
    private const int MostSweeps = 500;
    private const double TolerancePu = 1e-10;

    /// <summary>The state under a net demand at each bus; null if there is none, because the voltage collapses.</summary>
    public static AcSolution? Solve(Feeder feeder, IReadOnlyList<double> demandKw, IReadOnlyList<double> demandKvar)
    {
        ArgumentNullException.ThrowIfNull(feeder);
        ArgumentNullException.ThrowIfNull(demandKw);
        ArgumentNullException.ThrowIfNull(demandKvar);
        ArgumentOutOfRangeException.ThrowIfNotEqual(demandKw.Count, feeder.Buses.Count);
        ArgumentOutOfRangeException.ThrowIfNotEqual(demandKvar.Count, feeder.Buses.Count);

        // Per unit, on a base of 1 kVA.
        var baseOhm = 1000 * feeder.Grid.BaseKv * feeder.Grid.BaseKv;
        Branch[] branches = [.. feeder.Branches];
        var impedances = Array.ConvertAll(branches, branch =>
            new Complex(branch.Line.ROhm, branch.Line.XOhm) / baseOhm
        );
        var voltages = new Complex[feeder.Buses.Count];
        var currents = new Complex[feeder.Buses.Count];
        Array.Fill(voltages, feeder.Grid.SourceVoltagePu);
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            for (var bus = 0; bus < voltages.Length; bus++)
            {
                currents[bus] = Complex.Conjugate(new Complex(demandKw[bus], demandKvar[bus]) / voltages[bus]);
            }

            for (var k = branches.Length - 1; k >= 0; k--)
            {
                currents[branches[k].From] += currents[branches[k].To];
            }

            var change = 0.0;
            foreach (var (k, (_, from, to)) in branches.Index())
            {
                var voltage = voltages[from] - impedances[k] * currents[to];
                change = Math.Max(change, (voltage - voltages[to]).Magnitude);
                voltages[to] = voltage;
            }

            if (change < TolerancePu)
            {
                return Describe(branches, voltages, currents);
            }
        }

        return null;
    }

    private static AcSolution Describe(Branch[] branches, Complex[] voltages, Complex[] currents)
    {
        var ends = Array.ConvertAll(branches, branch =>
            (
                Sent: voltages[branch.From] * Complex.Conjugate(currents[branch.To]),
                Received: voltages[branch.To] * Complex.Conjugate(currents[branch.To])
            )
        );
        var losses = Array.ConvertAll(ends, line => line.Sent.Real - line.Received.Real);
        return new AcSolution(
            Array.ConvertAll(voltages, voltage => voltage.Magnitude),
            Array.ConvertAll(ends, line => Math.MaxMagnitude(line.Sent.Real, line.Received.Real)),
            Array.ConvertAll(ends, line => Math.MaxMagnitude(line.Sent.Imaginary, line.Received.Imaginary)),
            losses.Sum()
        )
        {
            LineLossesKw = losses,
        };
    }
}
