namespace FcsPlanning.Modeling;

/// <summary>The opening schedule x, and the rules that it must keep. Periods count from 0. Immutable.</summary>
/// <remarks>
/// The schedule opens <em>pools</em>: the chargers of one class of vehicles at one site. The pools of the default class come first,
/// and have the numbers of their sites. With no other class, a pool is the whole station.
/// </remarks>
public sealed class Siting
{
    private readonly PlanningCase planning;
    private readonly Traffic traffic;
    private readonly string?[] classNames;

    internal Siting(PlanningCase planning, Traffic traffic, ImmutableArray<Spacing> rules)
    {
        classNames = planning.ClassNames;
        Rules = rules;
        this.planning = planning;
        this.traffic = traffic;
        Coverage = new Coverage(planning, traffic);
    }

    /// <summary>What a siting covers, and what it must.</summary>
    public Coverage Coverage { get; }

    /// <summary>The number of sites.</summary>
    public int Sites => traffic.Sites.Count;

    /// <summary>The number of classes of vehicles.</summary>
    public int Classes => classNames.Length;

    /// <summary>The number of pools.</summary>
    public int Pools => Classes * Sites;

    /// <summary>The spacing rules that begin within the horizon.</summary>
    public ImmutableArray<Spacing> Rules { get; }

    /// <summary>The number of periods.</summary>
    public int Periods => planning.Horizon.Periods;

    private CoverGroup[] BusiestFirst => field ??= [.. Coverage.Groups.OrderByDescending(group => group.Share)];

    /// <summary>The site of a pool.</summary>
    public int SiteOf(int pool) => pool < Sites ? pool : pool % Sites;

    /// <summary>The class of a pool.</summary>
    public int ClassOf(int pool) => pool / Sites;

    /// <summary>The pool of a class at a site.</summary>
    public int PoolAt(int site, int vehicleClass) => vehicleClass * Sites + site;

    /// <summary>Whether a station exists at a site, or is forced there by then.</summary>
    public bool StationMustStand(int site, int period) => traffic.Sites[site].MustStand(period + 1);

    /// <summary>Whether a pool must be open. Where there are several classes, a station can stand with none but those that exist.</summary>
    public bool MustStand(int pool, int period) =>
        Classes == 1 ? StationMustStand(pool, period) : pool < Sites && traffic.Sites[pool].Existing?.Chargers > 0;

    /// <summary>Whether a pool's site, and one of its connections if it has any, can be had by then.</summary>
    public bool MayStand(int pool, int period) => traffic.Sites[SiteOf(pool)].MayStand(period + 1, planning.Station);

    /// <summary>The pools of which a rule needs one for a set of its sites.</summary>
    public int[] PoolsFor(Spacing rule, ImmutableArray<int> set)
    {
        ArgumentNullException.ThrowIfNull(rule);
        var classes = rule.Class is { } counted ? [counted] : Enumerable.Range(0, Classes);
        return [.. classes.SelectMany(number => set.Select(site => PoolAt(site, number)))];
    }

    /// <summary>The schedule in which each pool opens in a given period; one past the last stands for never.</summary>
    public double[] ScheduleOf(int[] opensIn) =>
        [.. Enumerable.Range(0, Periods).SelectMany(period => opensIn.Select(first => period >= first ? 1.0 : 0))];

    /// <summary>The first period in which a pool may open.</summary>
    public int Earliest(int pool) =>
        Enumerable.Range(0, Periods).FirstOrDefault(period => MayStand(pool, period), Periods);

    /// <summary>The period by which it must be open.</summary>
    public int Latest(int pool) =>
        Enumerable.Range(0, Periods).FirstOrDefault(period => MustStand(pool, period), Periods);

    /// <summary>Opens pools until each period has its least coverage, for the busiest trips first, and until each rule has its stations.</summary>
    /// <param name="opensIn">The period in which each pool opens.</param>
    /// <param name="choose">Picks one of the pools that would do.</param>
    public void OpenUntilCovered(int[] opensIn, Func<int[], int> choose)
    {
        ArgumentNullException.ThrowIfNull(opensIn);
        ArgumentNullException.ThrowIfNull(choose);

        // A station never closes, so full coverage in the first period is enough.
        var periods = Coverage.IsComplete ? 1 : Periods;
        for (var period = 0; period < periods; period++)
        {
            OpenUntilCovered(opensIn, choose, period);
        }

        foreach (var rule in Rules)
        {
            var sets = rule.Sets.Select(set => PoolsFor(rule, set));
            foreach (var pools in sets.Where(pools => !pools.Any(pool => opensIn[pool] <= rule.Period)))
            {
                opensIn[choose(pools)] = rule.Period;
            }
        }
    }

    private void OpenUntilCovered(int[] opensIn, Func<int[], int> choose, int period)
    {
        Func<int, bool> isOpen = site => opensIn[site] <= period;
        Func<int, bool> mayStand = site => MayStand(site, period);

        // Trips are taken in a fixed order below, which could open stations that a siting with enough coverage can do without.
        if (Coverage.IsMet(period, isOpen))
        {
            return;
        }

        var groups = Coverage.IsComplete ? Coverage.Groups : BusiestFirst;
        var covered = 0.0;
        foreach (var group in groups.TakeWhile(_ => Coverage.IsComplete || covered < Coverage.Least(period)))
        {
            if (!group.IsDrivable(isOpen) && group.IsDrivable(mayStand))
            {
                foreach (var set in group.CoverSets.Where(set => !set.Any(isOpen)))
                {
                    opensIn[choose([.. set.Where(mayStand)])] = period;
                }
            }

            covered += group.IsDrivable(isOpen) ? group.Share : 0;
        }
    }

    /// <summary>
    /// Adds x, period by period, and where no trip may be lost Σ x ≥ 1 over each cover set. It must come first in its
    /// model: forms in the schedule are then forms in that model too.
    /// </summary>
    internal ImmutableArray<Variable> AddTo(Model model)
    {
        ImmutableArray<Variable> open =
        [
            .. Enumerable
                .Range(0, Periods)
                .SelectMany(period => Enumerable.Range(0, Pools).Select(pool => AddOpen(model, pool, period))),
        ];
        for (var j = Pools; j < open.Length; j++)
        {
            model.Add($"keep_{open[j]}", open[j] >= open[j - Pools]);
        }

        if (Coverage.IsComplete)
        {
            // A station never closes, so a set that is covered in period 1 stays covered.
            var sets = Coverage.Groups.SelectMany(group =>
                group.CoverSets.Select((set, k) => (group.Trips[0].Trip, Number: k, Sites: set))
            );
            foreach (var (trip, k, set) in sets.DistinctBy(set => CoverSets.KeyOf([set.Sites])))
            {
                model.Add($"cover[{trip.Id},{k}]", set.Sum(site => open[site]) >= 1);
            }
        }

        return open;
    }

    private Variable AddOpen(Model model, int pool, int period)
    {
        var asset = Classes == 1 ? AssetNames.Station : AssetNames.PoolOf(classNames[ClassOf(pool)]);
        return model.AddInteger(
            $"{asset}[{traffic.Sites[SiteOf(pool)].Node},{period + 1}]",
            MustStand(pool, period) ? 1 : 0,
            MayStand(pool, period) ? 1 : 0
        );
    }
}
