namespace FcsPlanning.Benders;

/// <summary>Takes a <see cref="WarmStart"/> from one master, and puts it into another.</summary>
internal static class BasisTransfer
{
    /// <summary>Null if the solver keeps no basis.</summary>
    public static WarmStart? Save(MasterModel lp)
    {
        if ((lp.Session as IKeepsBasis)?.CopyBasis() is not { } basis)
        {
            return null;
        }

        var windows = lp.Windows.ToDictionary(window => window.Key, window => BasisOf(window.Value));
        return new WarmStart(BasisOf(lp.Core), windows, Nonbasic<Cut>(), Nonbasic<Distribution>());

        BlockBasis BasisOf(MasterBlock block) =>
            new(
                Array.ConvertAll(basis.Columns[block.Columns], status => (byte)status),
                Array.ConvertAll(block.Rows, StatusOf),
                Array.ConvertAll(block.Bounds, bound => StatusOf(lp.Lazy.Find(bound)))
            );

        byte StatusOf(Row? row) => (byte)(row is null ? Basis.Basic : basis.Rows[row.Index]);

        (T, int)[] Nonbasic<T>() =>
            [
                .. lp
                    .Lazy.OwnedBy<T>()
                    .Select(lazy => (lazy.Owner, Status: (int)StatusOf(lazy.Row)))
                    .Where(lazy => lazy.Status != Basis.Basic),
            ];
    }

    /// <summary>Adds the lazy rows that the basis rests on. What it does not know of starts out idle, and the solver mends the rest.</summary>
    public static void Load(MasterModel lp, WarmStart start)
    {
        var blocks = lp
            .Windows.Where(window => start.Windows.ContainsKey(window.Key))
            .Select(window => (Block: window.Value, Saved: start.Windows[window.Key]))
            .Append((Block: lp.Core, Saved: start.Core))
            .ToList();
        var nonbasic = AddLazyRows(lp, start, blocks);

        var basis = new Basis(new int[lp.Model.Variables.Count], new int[lp.Model.Rows.Count]);
        Array.Fill(basis.Columns, Basis.AtLower);
        Array.Fill(basis.Rows, Basis.Basic);
        foreach (var (block, saved) in blocks)
        {
            for (var j = 0; j < saved.Columns.Length; j++)
            {
                basis.Columns[block.Columns.Start.Value + j] = saved.Columns[j];
            }

            for (var i = 0; i < saved.Rows.Length; i++)
            {
                basis.Rows[block.Rows[i].Index] = saved.Rows[i];
            }
        }

        foreach (var (row, status) in nonbasic)
        {
            basis.Rows[row.Index] = status;
        }

        ((IKeepsBasis)lp.Session).StartFrom(basis);
    }

    private static List<(Row Row, int Status)> AddLazyRows(
        MasterModel lp,
        WarmStart start,
        List<(MasterBlock Block, BlockBasis Saved)> blocks
    )
    {
        List<(Row, int)> nonbasic = [];
        foreach (var (bound, status) in blocks.SelectMany(one => one.Block.Bounds.Zip(one.Saved.Bounds)))
        {
            if (status != Basis.Basic)
            {
                lp.Add(bound);
                nonbasic.Add((lp.Lazy.Find(bound)!, status));
            }
        }

        foreach (var (cut, status) in start.Cuts)
        {
            lp.Add(cut);
            nonbasic.Add((lp.Lazy.Find(cut)!, status));
        }

        foreach (var (distribution, status) in start.Distributions)
        {
            if (lp.Periods[distribution.Period].AddIfItHolds(distribution) is { } row)
            {
                nonbasic.Add((row, status));
            }
        }

        return nonbasic;
    }
}
