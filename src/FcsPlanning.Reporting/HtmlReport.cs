using FcsPlanning.IO;

namespace FcsPlanning.Reporting;

/// <summary>One HTML file on a plan, with no script and no link to anything outside it.</summary>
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
    public static async Task SaveAsync(
        PlannerBuilder builder,
        PlanningResult result,
        string path,
        Comparison? comparison = null,
        Sweep? sweep = null,
        IProgress<StudyProgress>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(result);
        AtomicFile.CheckWritable(path);
        builder = builder.WithMarginsOf(result);
        var assessment = await builder
            .AssessAsync(result.Plan, progress: progress, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var operation = await builder
            .OperateAsync(result.Plan, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var planning = builder.Case;
        var page = new Page();
        SummarySection.Write(page, planning, result, assessment);
        MapSection.Write(page, planning, result.Plan);
        var hasFeeder = planning.Grid.Buses.Count > 0;
        if (hasFeeder)
        {
            FeederSection.Write(page, planning, result.Plan);
        }
        RulesSection.Write(page, planning, result);
        CostSection.Write(page, result, assessment.OutOfSample, builder.Formulation.Variant);
        AdoptionSection.Write(page, planning, result);
        if (hasFeeder)
        {
            GridSection.Write(page, planning, assessment);
        }
        StationSection.Write(page, operation);
        ConvergenceSection.Write(page, result);
        ComparisonSection.Write(page, comparison);
        SweepSection.Write(page, sweep);
        AtomicFile.WriteText(path, writer =>
            writer.Write(
                page.Finish($"Charging plan{(planning.Name is null ? "" : ": " + planning.Name)}", planning.Description)
            )
        );
    }
}
