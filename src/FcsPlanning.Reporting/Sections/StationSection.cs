using OxyPlot;

namespace FcsPlanning.Reporting;

/// <summary>The busiest station's day, and those of the others on a click.</summary>
internal static class StationSection
{
    private const int MostStations = 100;

    public static void Write(Page page, DayOperation operation)
    {
        var stations = operation
            .Stations.OrderByDescending(station => station.Steps.Sum(step => step.ChargingKw))
            .ToList();
        if (stations.Count == 0)
        {
            return;
        }

        page.Section("A station's day");
        page.Paragraph(
            $"Period {operation.Period}, on the day with the busiest hour ({operation.Day}), in the scenario with the most traffic ({operation.Scenario}). "
                + "Above the axis is what supplies the station, and below it what is stored or fed back."
        );
        Show(stations[0]);
        if (stations.Count > 1)
        {
            page.Folded("The other stations, busiest first", () =>
                stations.Skip(1).Take(MostStations).ToList().ForEach(Show)
            );
        }

        void Show(StationOperation station)
        {
            var hours = operation.HoursPerStep;
            var steps = station.Steps;
            var chart = new Chart(1000, 300)
                .Horizontal("Hour", step: 1, min: 0, max: steps.Count * hours)
                .Vertical("kW");
            var above = new double[steps.Count];
            var below = new double[steps.Count];
            Stack("Grid", step => Math.Max(0, step.GridKw), above, Chart.Sky);
            Stack("Solar", step => step.SolarKw, above, Chart.Orange);
            Stack("From storage", step => step.StorageOutKw, above, Chart.Green);
            Stack("Into storage", step => -step.StorageInKw, below, Chart.Purple);
            Stack("Fed to the grid", step => Math.Min(0, step.GridKw), below, Chart.Grey);
            chart.Line(
                "EV charging",
                steps.SelectMany(step => new[] { (step.Hour, step.ChargingKw), (step.Hour + hours, step.ChargingKw) }),
                Chart.Ink
            );
            page.Figure(
                chart,
                $"Station {station.Node}: {Figures.Whole(hours * steps.Sum(step => step.ServedPerHour))} EVs charged, {Figures.Whole(hours * steps.Sum(step => step.UnservedPerHour))} unserved."
            );
            if (station.SimultaneousKwh + station.NeedlessKwh >= 0.5)
            {
                page.Warning(
                    $"To dodge the curtailment penalty, this station charges and discharges {Figures.Whole(station.SimultaneousKwh)} kWh at once, "
                        + $"and gives {Figures.Whole(station.NeedlessKwh)} kWh to EVs that need not stop. In practice that energy would be curtailed."
                );
            }

            void Stack(string name, Func<StationHour, double> kw, double[] level, OxyColor colour) =>
                chart.Bars(
                    name,
                    [
                        .. steps.Select(
                            (step, t) =>
                                (step.Hour + 0.06 * hours, step.Hour + 0.94 * hours, level[t], level[t] += kw(step))
                        ),
                    ],
                    colour
                );
        }
    }
}
