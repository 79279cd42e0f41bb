namespace FcsPlanning.Reporting;

/// <summary>How the plan meets the spacing rules, who detours, and the margins that make it hold under AC.</summary>
internal static class RulesSection
{
    public static void Write(Page page, PlanningCase planning, PlanningResult result)
    {
        var compliance = planning.Rules.Count == 0 ? [] : RuleTables.Of(Compliance.Of(planning, result.Plan));
        var passages = compliance.Concat(RuleTables.Of(result)).ToList();
        if (passages.Count == 0)
        {
            return;
        }

        page.Section("Rules, detours and margins");
        page.Passages(passages);
    }
}
