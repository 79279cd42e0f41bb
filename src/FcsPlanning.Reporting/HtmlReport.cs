using FcsPlanning.IO;

namespace FcsPlanning.Reporting;

/// <summary>One HTML file on a plan, with no link to anything outside it.</summary>
public static class HtmlReport
{
    /// <summary>Assesses the result's plan, and writes the page whole or not at all.</summary>
    /// <param name="builder">The case, and the variant under which the plan is tested.</param>
    /// <param name="result">A solved or evaluated plan.</param>
    /// <param name="path">The page.</param>
    /// <param name="comparison">Strategies to set beside it.</param>
    /// <param name="sweep">A sweep to show.</param>
    /// <param name="progress">Told as the assessment goes on.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The plan does not fit the case, or the file cannot be written.</exception>
    public static Task SaveAsync(
        PlannerBuilder builder,
        PlanningResult result,
        string path,
        Comparison? comparison = null,
        Sweep? sweep = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellationToken = default
    ) =>
        WriteAsync(
            builder,
            result,
            path,
            new ReportContents { Comparison = comparison, Sweep = sweep },
            progress,
            cancellationToken
        );

    /// <summary>As <see cref="SaveAsync"/>, with any further studies and a backdrop.</summary>
    /// <exception cref="InputException">The plan or a study does not fit the case, or the file cannot be written.</exception>
    public static async Task WriteAsync(
        PlannerBuilder builder,
        PlanningResult result,
        string path,
        ReportContents contents,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(contents);
        AtomicFile.CheckWritable(path);
        builder = builder.WithMarginsOf(result);
        var planning = builder.Case;
        var problem = builder.Compose(cancellationToken);
        var layout = RoadLayout.Of(planning);
        CheckFit(planning, result, contents);
        var outlines = contents.Backdrop is { } backdrop ? Outlines.Of(backdrop, layout) : [];

        var assessment = await builder
            .AssessAsync(result.Plan, progress: progress, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var operation = await builder
            .OperateAsync(result.Plan, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var business = await AppraiseAsync(builder, result, contents.PricePerKwh, progress, cancellationToken)
            .ConfigureAwait(false);

        var page = new Page();
        SummarySection.Write(page, planning, result, assessment);
        if (layout.Nodes.Count > 0)
        {
            MapSection.Write(
                page,
                new MapMaker(problem, result, layout, business).Make(operation, contents.Alternatives, outlines),
                layout.IsTrue
            );
        }

        SummarySection.WriteSchedule(page, planning, result);
        DecisionSections.Write(page, planning, business, contents);
        RulesSection.Write(page, planning, result);
        WriteDetails(page, builder, result, assessment, operation);
        ComparisonSection.Write(page, contents.Comparison);
        SweepSection.Write(page, contents.Sweep);
        var title = planning.Name is null ? "Charging plan" : $"Charging plan: {planning.Name}";
        AtomicFile.WriteText(path, writer => writer.Write(page.Finish(title, planning.Description, planning.Currency)));
    }

    private static void WriteDetails(
        Page page,
        PlannerBuilder builder,
        PlanningResult result,
        Assessment assessment,
        DayOperation operation
    )
    {
        var planning = builder.Case;
        var hasFeeder = planning.Grid.Buses.Count > 0;
        if (hasFeeder)
        {
            FeederSection.Write(page, planning, result.Plan);
        }

        CostSection.Write(page, result, assessment.OutOfSample, builder.Formulation.Variant);
        AdoptionSection.Write(page, planning, result);
        if (hasFeeder)
        {
            GridSection.Write(page, planning, assessment);
        }

        StationSection.Write(page, operation);
        ConvergenceSection.Write(page, result);
    }

    /// <summary>Null for a result that was priced in another model than the builder can make, which is shown all the same.</summary>
    private static async Task<BusinessCase?> AppraiseAsync(
        PlannerBuilder builder,
        PlanningResult result,
        double? pricePerKwh,
        IProgress<StudyProgress>? progress,
        CancellationToken cancellationToken
    )
    {
        try
        {
            return await builder.AppraiseAsync(result, pricePerKwh, progress, cancellationToken).ConfigureAwait(false);
        }
        catch (InputException) when (pricePerKwh is null)
        {
            return null;
        }
    }

    private static void CheckFit(PlanningCase planning, PlanningResult result, ReportContents contents)
    {
        // As a share. Pricing a plan again gives its cost to the solver's tolerances.
        const double SameCost = 1e-6;
        FaultList faults = [];
        faults.Within("price", contents.PricePerKwh, 0);
        var sites = planning.Sites.Select(site => site.Node).ToHashSet();
        if (contents.Alternatives is { } alternatives)
        {
            var hasSameSites =
                alternatives.Sites.Count == sites.Count
                && sites.SetEquals(alternatives.Sites.Select(site => site.Node));
            if (!hasSameSites || Math.Abs(alternatives.Cost - result.TotalCost) > SameCost * Math.Abs(result.TotalCost))
            {
                faults.Add(
                    "alternatives",
                    "They are of another case or plan. Run 'fcsplan alternatives' on this result, or leave them out."
                );
            }
        }

        if (contents.Frontier is { } frontier)
        {
            var hasSamePeriods = frontier.Points.All(point =>
                point.Result is null || point.Result.Coverage.Count == planning.Horizon.Periods
            );
            if (!hasSamePeriods || !sites.IsSupersetOf(frontier.Entries.Select(entry => entry.Node)))
            {
                faults.Add("frontier", "It is of another case. Run 'fcsplan frontier' on this one, or leave it out.");
            }
        }

        faults.ThrowIfAny();
    }
}
