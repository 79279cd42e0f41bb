using System.Security.Cryptography;
using System.Text;

namespace FcsPlanning.Benders;

/// <summary>Turns a search into plain numbers for a checkpoint, and back.</summary>
internal sealed class TreeArchive(Decomposition parts, Knowledge knowledge)
{
    // Stands for an open end, which JSON cannot hold.
    private const double Far = 1e15;

    private string Layout =>
        field ??= Convert.ToHexStringLower(
            SHA256.HashData(
                Encoding.UTF8.GetBytes(
                    Invariant(
                        $"{parts.Problem.MoneyUnit:G12} {string.Join(' ', parts.Columns)} {string.Join(' ', parts.Tallies.All.Select(tally => string.Join('+', tally.Columns)))} {string.Join(' ', parts.Problem.Sets.SelectMany(set => set.Rows).Select(row => row.Name))}"
                    )
                )
            )
        );

    public TreeState Store(IEnumerable<TreeNode> open, double closed) =>
        new(
            Layout,
            [.. knowledge.Cuts.Select(Store)],
            [.. knowledge.Windows.Select(int[] (window) => [.. Store(window.Block), window.First, window.Length])],
            Distrusted: [],
            [
                .. open.Select(node => new StoredNode(
                    [.. RangesOf(node)],
                    double.IsFinite(node.Bound) ? node.Bound : null
                )),
            ],
            double.IsFinite(closed) ? closed : null
        );

    /// <summary>The open nodes, after teaching the knowledge all else; null if the state was stored by a release that numbers things otherwise.</summary>
    public List<TreeNode>? Restore(TreeState state)
    {
        if (state.Layout != Layout)
        {
            return null;
        }

        knowledge.Add(state.Cuts.Select(Restore));
        knowledge.Windows.Clear();
        knowledge.Keep(state.Windows.Select(window => new Window(BlockOf(window), window[3], window[4])));

        return
        [
            .. state.Open.Select(node =>
                node.Ranges.Aggregate(
                    TreeNode.Root with
                    {
                        Bound = node.Bound ?? double.NegativeInfinity,
                        HasRaisedCounts = node.Ranges.Length > 0,
                    },
                    (narrowed, range) => narrowed.Within((int)range[0], range[1], range[2])
                )
            ),
        ];
    }

    private static int[] Store(BlockId block) => [block.Period, block.Scenario, block.Day];

    private static BlockId BlockOf(int[] numbers) => new(numbers[0], numbers[1], numbers[2]);

    private static IEnumerable<double[]> RangesOf(TreeNode node)
    {
        Dictionary<int, (double Lower, double Upper)> ranges = [];
        for (var step = node.Restrictions; step is not null; step = step.Earlier)
        {
            var (lower, upper) = ranges.GetValueOrDefault(step.Tally, (-Far, Far));
            ranges[step.Tally] = (Math.Max(lower, step.Lower), Math.Min(upper, step.Upper));
        }

        return ranges.Select(double[] (range) => [range.Key, range.Value.Lower, range.Value.Upper]);
    }

    // Another run may find another floor, so a cut is stored with its floor added back.
    private StoredCut Store(Cut cut)
    {
        var whole = parts.Separator.CostIn(cut);
        return new StoredCut(
            cut.Block is { } id ? Store(id) : [],
            whole.Columns.ToArray(),
            whole.Coefficients.ToArray(),
            whole.Constant
        );
    }

    private Cut Restore(StoredCut cut) =>
        new LinearForm(cut.Columns, cut.Coefficients, cut.Constant) is var whole && cut.Block.Length == 0
            ? new Cut(null, whole)
            : parts.Separator.CutFrom(BlockOf(cut.Block), isFeasible: true, whole);
}
