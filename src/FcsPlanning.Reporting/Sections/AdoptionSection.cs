namespace FcsPlanning.Reporting;

/// <summary>Adoption curves, and the worst distribution of each period.</summary>
internal static class AdoptionSection
{
    private const int MostDistrictsNamed = 7;

    // More would only fill the band between the lowest and the highest.
    private const int MostCurvesPerDistrict = 200;

    public static void Write(Page page, PlanningCase planning, PlanningResult result)
    {
        var districtOf = planning.Trips.ToLookup(trip => trip.Id, trip => trip.District);
        var districts = result
            .Adoption.GroupBy(trip => districtOf[trip.Trip].FirstOrDefault() ?? "")
            .Where(trips => planning.Adoption.Districts.ContainsKey(trips.Key))
            .OrderBy(trips => trips.Key, NaturalOrder.Instance)
            .ToList();
        var curves = new Chart(520, 320).Horizontal("Period", step: 1).Vertical("Electric share of traffic, %");
        foreach (var (k, trips) in districts.Index())
        {
            var initial = planning.Adoption.Districts[trips.Key].Initial;
            var distinct = trips.DistinctBy(trip => trip.Exact.Sum()).OrderBy(trip => trip.Exact.Sum()).ToList();
            var stride = 1 + distinct.Count / MostCurvesPerDistrict;
            var lines = distinct
                .Where((_, rank) => rank % stride == 0 || rank == distinct.Count - 1)
                .SelectMany(trip =>
                    trip.Exact.Prepend(initial)
                        .Select((share, p) => ((double)p, 100 * share))
                        .Append((double.NaN, double.NaN))
                );
            curves.Line(
                districts.Count <= MostDistrictsNamed ? $"District {trips.Key}" : null,
                lines,
                Chart.Colour(k),
                thickness: 1.2
            );
        }

        var scenarios = result.WorstCase.Select(period => period.Probabilities.Count).DefaultIfEmpty().Max();
        var worst = new Chart(520, 320)
            .Horizontal("Scenario", step: 1, min: 0.4, max: scenarios + 0.6)
            .Vertical("Probability, %", min: 0);
        var width = 0.8 / Math.Max(1, result.WorstCase.Count);
        foreach (var (k, period) in result.WorstCase.Index())
        {
            worst.Bars(
                $"Period {period.Period}",
                period.Probabilities.Select(
                    (weight, s) => (s + 0.6 + k * width, s + 0.6 + (k + 1) * width, 0.0, 100 * weight)
                ),
                Chart.Colour(k)
            );
        }

        page.Section("Adoption");
        page.SideBySide(() =>
        {
            page.Figure(
                curves,
                $"The expected share on each of the {result.Adoption.Count} trips that charge on the road. Within a district, more stations on a route make it grow faster."
            );
            page.Figure(
                worst,
                result.Variant == "sdd"
                    ? "The scenarios' own probabilities, which SDD plans for."
                    : "The worst-case probabilities: of all distributions that fit the plan, the one that makes it dearest."
            );
        });
    }
}
