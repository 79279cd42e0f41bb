using System.Security.Cryptography;
using System.Text;

namespace FcsPlanning.Benders;

/// <summary>Turns a search into plain numbers for a checkpoint, and back.</summary>
internal sealed class TreeArchive(Decomposition decomposition, SharedState shared)
{
    // Stands for an open end, which JSON cannot hold.
    private const double Far = 1e15;

    private string Layout => field ??= HashLayout();

    public TreeState Store(IEnumerable<TreeNode> open, double prunedBound) =>
        new(
            Layout,
            [.. shared.CutPool.All.Select(Store)],
            [.. shared.Windows.All.Select(Store)],
            Distrusted: [],
            [.. open.Select(Store)],
            IfFinite(prunedBound)
        );

    /// <summary>Fills the queue, the cut pool and the windows. False if the state was stored by a release that numbers things otherwise.</summary>
    public bool TryRestore(TreeState state, NodeQueue queue)
    {
        if (state.Layout != Layout)
        {
            return false;
        }

        shared.AddCuts(state.Cuts.Select(Restore));
        shared.Windows.Clear();
        shared.Windows.Add(
            state.Windows.Select(numbers => new Window(SubproblemOf(numbers), numbers[3], numbers[4])),
            shared.Round
        );
        Array.ForEach(state.Open, node => queue.Add(Restore(node)));
        queue.Prune(state.Closed ?? double.PositiveInfinity);
        return true;
    }

    private static double? IfFinite(double value) => double.IsFinite(value) ? value : null;

    private static int[] Store(SubproblemId id) => [id.Period, id.Scenario, id.Day];

    private static SubproblemId SubproblemOf(int[] numbers) => new(numbers[0], numbers[1], numbers[2]);

    private static int[] Store(Window window) => [.. Store(window.Subproblem), window.First, window.Length];

    private static StoredNode Store(TreeNode node)
    {
        var ranges = node
            .Path.GroupBy(change => change.Variable)
            .Select(
                double[] (changes) =>
                    [
                        changes.Key,
                        Math.Max(-Far, changes.Max(change => change.Lower)),
                        Math.Min(Far, changes.Min(change => change.Upper)),
                    ]
            );
        return new StoredNode([.. ranges], IfFinite(node.Bound));
    }

    private static TreeNode Restore(StoredNode stored)
    {
        var node = TreeNode.Root with { Bound = stored.Bound ?? double.NegativeInfinity };
        foreach (var range in stored.Ranges)
        {
            node = node.Within((int)range[0], range[1], range[2]);
        }

        return node;
    }

    // Another run may find another floor, so a cut is stored with its floor added back.
    private StoredCut Store(Cut cut)
    {
        var whole = decomposition.Separator.WithFloor(cut);
        return new StoredCut(
            cut.Subproblem is { } id ? Store(id) : [],
            whole.Columns.ToArray(),
            whole.Coefficients.ToArray(),
            whole.Constant
        );
    }

    private Cut Restore(StoredCut cut)
    {
        var whole = LinearForm.Of(cut.Columns, cut.Coefficients, cut.Constant);
        return cut.Block.Length == 0
            ? new Cut(null, whole)
            : decomposition.Separator.OptimalityCut(SubproblemOf(cut.Block), whole);
    }

    private string HashLayout()
    {
        var columns = string.Join(' ', decomposition.Columns);
        var variables = string.Join(
            ' ',
            decomposition.Variables.All.Select(variable => string.Join('+', variable.Columns))
        );
        var rows = string.Join(
            ' ',
            decomposition.Problem.AmbiguitySets.SelectMany(set => set.Rows).Select(row => row.Name)
        );
        var layout = Invariant($"{decomposition.Problem.MoneyUnit:G12} {columns} {variables} {rows}");
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(layout)));
    }
}
