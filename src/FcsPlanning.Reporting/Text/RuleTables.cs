using static FcsPlanning.Reporting.Figures;

namespace FcsPlanning.Reporting;

/// <summary>Spacing rules, detours and AC margins in words and tables, the same in the terminal and in the report.</summary>
internal static class RuleTables
{
    private const int MostGapsShown = 20;

    public static IEnumerable<Passage> Of(Compliance compliance)
    {
        yield return new Passage(
            "Road length that lies within half a rule's spacing of a station that counts",
            new TextTable(
                ["Rule", "Period", "Roads, km", "Complies", "In roads with no gap", "Gaps"],
                compliance.Rules.Select(
                    string[] (rule) =>
                        [
                            rule.Rule,
                            When(rule),
                            Km(rule.RoadKm),
                            Figures.Coverage(rule.Share),
                            Figures.Coverage(rule.ShareOfWholeRoads),
                            Whole(rule.Gaps.Count),
                        ]
                ),
                TextColumns: 2
            )
        );
        var gaps = compliance
            .Rules.Where(rule => rule.IsDue || rule.Period == 0)
            .SelectMany(rule => rule.Gaps.Select(gap => (Rule: rule, Gap: gap)))
            .OrderByDescending(one => one.Gap.Km)
            .ToList();
        if (gaps.Count > 0)
        {
            yield return new Passage(
                gaps.Count > MostGapsShown ? $"The longest {MostGapsShown} of {Whole(gaps.Count)} gaps" : "The gaps",
                new TextTable(
                    ["Rule", "Period", "Road from", "to", "From km", "To km", "Length, km"],
                    gaps.Take(MostGapsShown)
                        .Select(
                            string[] (one) =>
                                [
                                    one.Rule.Rule,
                                    When(one.Rule),
                                    one.Gap.From,
                                    one.Gap.To,
                                    Km(one.Gap.FromKm),
                                    Km(one.Gap.ToKm),
                                    Km(one.Gap.Km),
                                ]
                        ),
                    TextColumns: 4
                )
            );
        }
    }

    public static IEnumerable<Passage> Of(PlanningResult result)
    {
        if (result.Detours is { } detours)
        {
            yield return new Passage("Detours, under the worst distribution", DetourTable(detours));
        }

        if (result.RuleCost is { } rules)
        {
            var range = rules.AtMost is null
                ? $"at least {Money(rules.AtLeast)}"
                : $"between {Money(rules.AtLeast)} and {Money(rules.AtMost)}";
            yield return new Passage(
                $"The spacing rules cost {Money(rules.Cost)}: the best plan found without them costs {Money(rules.CostWithoutRules)}. By the two bounds, their true cost is {range}."
            );
        }

        if (result.AcSafety is { Margins.Lines.Count: > 0 } safety)
        {
            yield return new Passage(
                "Margins that operation keeps free of line limits",
                new TextTable(
                    ["Line", "kW", "kvar"],
                    safety.Margins.Lines.Select(
                        string[] (margin) => [margin.Line, Short(margin.Kw), Short(margin.Kvar)]
                    )
                )
            );
        }
    }

    /// <summary>Whether the plan holds under AC, what that cost, and which model its bound is of.</summary>
    public static string? AcVerdict(PlanningResult result)
    {
        if (result.AcSafety is not { } safety)
        {
            return null;
        }

        var standing = safety.Holds
            ? "Under AC power flow, its dispatch breaks no limit in any step of any scenario."
            : "It is NOT known to hold under AC power flow: its dispatch has not passed the check.";
        if (safety.Solves == 1)
        {
            return standing;
        }

        var margins = safety.Margins;
        var voltages =
            margins.LowVoltagePu + margins.HighVoltagePu > 0
                ? Invariant(
                    $" Voltages keep {margins.LowVoltagePu:0.#####} p.u. above their lower limit and {margins.HighVoltagePu:0.#####} below their upper one."
                )
                : "";
        var unmargined = safety.BoundWithoutMargins is { } bound
            ? $" Without margins, no plan costs less than {Money(bound)}."
            : "";
        return $"{standing} That took {safety.Solves} solves, and the margins add {Money(result.TotalCost - safety.CostWithoutMargins)} to the first plan's cost.{voltages} "
            + $"The bound above is that of the linear model within these margins.{unmargined}";
    }

    private static TextTable DetourTable(IEnumerable<PeriodDetours> detours) =>
        new(
            [
                "Period",
                "Trips a year",
                "Share of trips",
                "Extra km a year",
                "Extra km each",
                "Share with no shorter way",
            ],
            detours.Select(
                string[] (period) =>
                    [
                        Whole(period.Period),
                        Whole(period.TripsPerYear),
                        Percent(period.Share),
                        Whole(period.ExtraKmPerYear),
                        period.TripsPerYear >= 1 ? Km(period.ExtraKmPerYear / period.TripsPerYear) : "-",
                        Percent(period.ForcedShare),
                    ]
            )
        );

    private static string When(RuleCompliance rule)
    {
        if (rule.Period == 0)
        {
            return "existing";
        }

        return rule.IsDue ? Whole(rule.Period) : $"{Whole(rule.Period)}, not yet due";
    }

    private static string Km(double km) => Invariant($"{km:#,0.0}");
}
