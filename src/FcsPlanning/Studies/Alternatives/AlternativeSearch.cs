using System.Diagnostics;

namespace FcsPlanning;

/// <summary>
/// Asks of each site whether some plan within the slack does the opposite of the given one. That is a solve with the site barred or
/// forced, which ends at the first such plan or at the proof that there is none. Each plan that is found answers for all its sites.
/// </summary>
internal sealed class AlternativeSearch
{
    // A plan that ties with the limit is within it, whatever the solvers' tolerances leave of the two costs.
    private const double CostTolerance = 1e-7;

    // Workers take so many questions at a time. One process takes them singly, and skips those that a witness has answered.
    private const int QuestionsOnWorkers = 8;

    // A solve gets at least this share of the time that is left: with less, a large case would find no plan in any of them.
    private const double LeastShareOfTime = 1.0 / 8;

    private readonly PlannerBuilder builder;
    private readonly PlanningResult given;
    private readonly double slack;
    private readonly double limit;
    private readonly Stopwatch clock;
    private readonly CancellationToken cancellationToken;
    private readonly HashSet<string> openInGiven;
    private readonly List<Witness> witnesses;
    private readonly HashSet<string> withoutAlternative = [];
    private readonly Dictionary<string, Replacement> replacements = [];

    private AlternativeSearch(
        PlannerBuilder builder,
        PlanningResult given,
        double slack,
        Stopwatch clock,
        CancellationToken cancellationToken
    )
    {
        this.builder = builder;
        this.given = given;
        this.slack = slack;
        this.clock = clock;
        this.cancellationToken = cancellationToken;
        limit = given.TotalCost + (slack + CostTolerance) * Math.Abs(given.TotalCost);
        openInGiven = SitesOf(given.Plan);
        witnesses = [new Witness(given.TotalCost, given.Plan)];
    }

    private TimeSpan? TimeLeft => builder.Settings.TimeLimit - clock.Elapsed;

    public static async Task<Alternatives> RunAsync(
        PlannerBuilder builder,
        Plan plan,
        double slack,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        FaultList faults = [];
        faults.Within("slack", slack, 0, 1);
        if (builder.IsAcSafe)
        {
            faults.Add(
                "--ac-safe",
                "Alternatives are compared in one model, with the margins of their result. Leave it out here."
            );
        }

        faults.ThrowIfAny();
        var clock = Stopwatch.StartNew();
        var given = await builder.EvaluateAsync(plan, cancellationToken).ConfigureAwait(false);
        return await new AlternativeSearch(builder, given, slack, clock, cancellationToken)
            .RunAsync(progress)
            .ConfigureAwait(false);
    }

    private static HashSet<string> SitesOf(Plan plan) =>
        [.. plan.Periods.MaxBy(period => period.Period)!.Stations.Select(station => station.Node)];

    private async Task<Alternatives> RunAsync(IProgress<StudyProgress>? progress)
    {
        // The plan's own sites matter most, so they get their answers first.
        var sites = builder.Case.Sites.OrderBy(site => site.Node, NaturalOrder.Instance).ToList();
        var own = sites.FindAll(site => openInGiven.Contains(site.Node));
        var study = Invariant($"alternatives that cost at most {limit:G7}");
        using var solves = new StudySolves(builder, study, own.Count + sites.Count, progress, cancellationToken);
        await AskAsync(own, _ => true, sites.Count, (site, timed) => ReplaceAsync(solves, site, timed), solves)
            .ConfigureAwait(false);
        await AskAsync(
                [.. own, .. sites.Except(own)],
                IsOpenQuestion,
                0,
                (site, timed) => DecideAsync(solves, site, timed),
                solves
            )
            .ConfigureAwait(false);
        return new Alternatives(slack, given.TotalCost, sites.ConvertAll(site => ChoiceAt(site.Node)), witnesses);
    }

    /// <summary>Runs a solve for each site that still needs one, until the time is up.</summary>
    private async Task AskAsync(
        List<Site> sites,
        Predicate<Site> isNeeded,
        int questionsAfter,
        Func<Site, PlannerBuilder, Task<Answer>> ask,
        StudySolves solves
    )
    {
        var waiting = sites.FindAll(isNeeded);
        while (waiting.Count > 0 && !(TimeLeft <= TimeSpan.Zero))
        {
            var batch = waiting.Take(builder.Workers is null ? 1 : QuestionsOnWorkers).ToList();
            var share = Math.Max(LeastShareOfTime, 1.0 / (waiting.Count + questionsAfter));
            var timed = builder.With(builder.Settings with { TimeLimit = (TimeLeft * share)?.Duration() });
            var answers = await solves.All(batch.Select(site => ask(site, timed))).ConfigureAwait(false);
            Array.ForEach(answers, Learn);
            waiting = [.. waiting.Skip(batch.Count).Where(site => isNeeded(site))];
        }
    }

    private async Task<Answer> ReplaceAsync(StudySolves solves, Site site, PlannerBuilder timed)
    {
        var outcome = await SolveOppositeAsync(solves, $"Without {site.Node}", site, timed, IsSolved)
            .ConfigureAwait(false);
        return new Answer(site.Node, outcome, IsReplacement: true);

        static bool IsSolved(SolveOutcome outcome) =>
            outcome.IsProven || outcome.Result?.Status is PlanStatus.Optimal or PlanStatus.Stalled;
    }

    private async Task<Answer> DecideAsync(StudySolves solves, Site site, PlannerBuilder timed)
    {
        var name = $"{(openInGiven.Contains(site.Node) ? "Closing" : "Opening")} {site.Node}";
        var outcome = await SolveOppositeAsync(solves, name, site, timed.WithGap(0).WithThreshold(limit), IsDecided)
            .ConfigureAwait(false);
        return new Answer(site.Node, outcome, IsReplacement: false);

        bool IsDecided(SolveOutcome one) => one.Result?.TotalCost <= limit || RulesOut(one);
    }

    /// <summary>Neither change moves the scenarios, which count every site whenever it is available.</summary>
    private async Task<SolveOutcome> SolveOppositeAsync(
        StudySolves solves,
        string name,
        Site site,
        PlannerBuilder timed,
        Func<SolveOutcome, bool> isFinal
    )
    {
        var planning = builder.Case;
        var periods = planning.Horizon.Periods;
        var changed = openInGiven.Contains(site.Node)
            ? site with
            {
                AvailableFrom = periods + 1,
            }
            : site with
            {
                ForcedFrom = periods,
            };
        if (changed.ForcedFrom > periods)
        {
            changed = changed with { ForcedFrom = null };
        }

        var opposite = timed
            .For(planning with { Sites = [.. planning.Sites.Select(other => other == site ? changed : other)] })
            .WithHint(given.Plan);
        try
        {
            await SolverThread.RunAlone(() => opposite.Compose(cancellationToken)).ConfigureAwait(false);
        }
        catch (InputException error)
        {
            // The case itself is sound, so the change has made a trip, a coverage, a rule or the site's own terms impossible.
            return new SolveOutcome(NoPlan: error.Faults[0].ToString()) { IsProven = true };
        }

        return await solves.SolveAsync(name, opposite, followers: 0, isFinal).ConfigureAwait(false);
    }

    /// <summary>A bound that rests on an assumption rules nothing out.</summary>
    private bool RulesOut(SolveOutcome outcome) =>
        outcome.IsProven || (outcome.Result is { DualLimit: null } result && result.LowerBound > limit);

    private void Learn(Answer answer)
    {
        var result = answer.Outcome.Result;
        if (
            result?.TotalCost <= limit
            && !witnesses.Exists(known => SitesOf(known.Plan).SetEquals(SitesOf(result.Plan)))
        )
        {
            witnesses.Add(new Witness(result.TotalCost, result.Plan));
        }

        if (RulesOut(answer.Outcome))
        {
            withoutAlternative.Add(answer.Node);
        }

        if (answer.IsReplacement && result is not null)
        {
            replacements[answer.Node] = new Replacement(
                IsPossible: true,
                [.. SitesOf(result.Plan).Except(openInGiven).Order(NaturalOrder.Instance)],
                result.TotalCost - given.TotalCost,
                result.DualLimit is null ? result.LowerBound - given.TotalCost : null
            );
        }
        else if (answer.IsReplacement && answer.Outcome.IsProven)
        {
            replacements[answer.Node] = new Replacement(IsPossible: false, ReplacedBy: []);
        }
    }

    private bool IsOpenQuestion(Site site) => ChoiceAt(site.Node).Opened == Opened.Undecided;

    private SiteChoice ChoiceAt(string node)
    {
        var openIn = WitnessWhere(isOpen: true);
        var closedIn = WitnessWhere(isOpen: false);
        var opened = (openIn, closedIn, withoutAlternative.Contains(node)) switch
        {
            (not null, not null, _) => Opened.Sometimes,
            (_, _, false) => Opened.Undecided,
            (not null, _, true) => Opened.Always,
            _ => Opened.Never,
        };
        return new SiteChoice(node, opened)
        {
            OpenIn = openIn,
            ClosedIn = closedIn,
            Without = replacements.GetValueOrDefault(node),
        };

        int? WitnessWhere(bool isOpen)
        {
            var place = witnesses.FindIndex(witness => SitesOf(witness.Plan).Contains(node) == isOpen);
            return place >= 0 ? place : null;
        }
    }

    private sealed record Answer(string Node, SolveOutcome Outcome, bool IsReplacement);
}
