namespace FcsPlanning.Modeling;

/// <summary>One day's LP. Every strategy and every evaluation takes its operating constraints from here. Immutable.</summary>
public sealed class DayProgram
{
    // Vehicles an hour. Anything less is a solver's rounding.
    private const double LeastStops = 1e-6;

    private readonly LinearForm electricity;
    private readonly LinearForm penalties;
    private readonly LinearForm lostTrips;
    private readonly LinearForm detourKm;
    private readonly LinearForm detouring;
    private readonly (int Charge, int Discharge)[] batteries;

    // By step, the flows that are free to stop more often than they need.
    private readonly FreeFlow[][] freeFlows;

    internal DayProgram(PlanningProblem problem, int period, int day, DayLayout layout)
    {
        Problem = problem;
        Day = new OperatingDay(problem, period, problem.Days[day], layout);
        foreach (var component in problem.Formulation.Operations)
        {
            component.AddTo(Day);
        }

        var steps = Day.Steps;
        var model = Day.Whole;
        foreach (var step in steps)
        {
            step.Close(previous: steps[(step.Index + steps.Count - 1) % steps.Count]);
        }

        var yearly = Day.Day.DaysPerYear / problem.MoneyUnit;
        electricity = model.FormOf(yearly * steps.Sum(step => step.ElectricityCost));
        penalties = model.FormOf(yearly * steps.Sum(step => step.Penalties));
        lostTrips = model.FormOf(yearly * steps.Sum(step => step.LostTripCost));
        detourKm = model.FormOf(steps.Sum(step => step.DetourKmPerHour));
        detouring = model.FormOf(steps.SelectMany(step => step.Flows).Sum(flow => flow.Stops.Detouring));
        var others = model.FormOf(yearly * (Day.OtherCost + steps.Sum(step => step.DetourCost)));
        Surcharge = model.FormOf(problem.Formulation.BalancesStations ? yearly * Balancing.AddTo(Day) : 0);
        model.Minimize(LinearForm.Sum([electricity, penalties, lostTrips, others, Surcharge]));

        Program = new ParametricProgram(model, layout.Inputs.Length);
        StepScopes = [.. steps.Select(step => step.Model)];
        batteries =
        [
            .. steps.SelectMany(step => step.Stations).Select(station => station.BatteryColumns).OfType<(int, int)>(),
        ];
        freeFlows = [.. steps.Select(step => step.Flows.Select(FreeFlow.Of).OfType<FreeFlow>().ToArray())];
    }

    /// <summary>The LP. Its objective is a year's cost of such days, in <see cref="PlanningProblem.MoneyUnit"/>s.</summary>
    public ParametricProgram Program { get; }

    /// <summary>By step, the scope of its rows and columns. Their names are the same in every step.</summary>
    public ImmutableArray<ModelScope> StepScopes { get; }

    internal PlanningProblem Problem { get; }

    internal OperatingDay Day { get; }

    /// <summary>The part of the objective that only chooses among equally cheap operations.</summary>
    internal LinearForm Surcharge { get; }

    internal StepForms[] Forms => field ??= [.. Day.Steps.Select(step => new StepForms(step))];

    internal SubproblemResult Summarise(SolvedSubproblem solved, LinearForm? cut)
    {
        var values = solved.Values;
        var hoursPerYear = Day.Day.DaysPerYear * Day.Day.HoursPerStep;
        var simultaneousKw =
            1000 * batteries.Sum(battery => Math.Max(0, Math.Min(values[battery.Charge], values[battery.Discharge])));
        var needlessKw = Day.Steps.Sum(step => NeedlessKw(step.Index, solved).Sum());
        return new SubproblemResult(
            solved.Solution.IsFeasible,
            solved.Cost,
            electricity.ValueAt(values),
            penalties.ValueAt(values),
            lostTrips.ValueAt(values),
            hoursPerYear * simultaneousKw,
            hoursPerYear * needlessKw,
            cut
        )
        {
            DetourKm = hoursPerYear * detourKm.ValueAt(values),
            DetouredTrips = hoursPerYear * (detouring.ValueAt(values) + solved.RoutedDetours),
        };
    }

    /// <summary>By site, the power of stops that no vehicle needs.</summary>
    internal double[] NeedlessKw(int step, SolvedSubproblem solved)
    {
        var bySite = new double[Problem.Traffic.Sites.Count];
        Span<double> buffer = new double[bySite.Length];
        foreach (var (flow, asked, driven) in freeFlows[step])
        {
            var charges = buffer[..asked.Length];
            for (var place = 0; place < asked.Length; place++)
            {
                charges[place] = asked[place].ValueAt(solved.Values);
            }

            flow.FreeChoice!.KeepNeedless(driven.ValueAt(solved.Values), charges);
            for (var place = 0; place < asked.Length; place++)
            {
                Add(flow.Pools[place], charges[place]);
            }
        }

        foreach (var (pool, charges) in Day.Pools.Zip(solved.NeedlessRoutedStops?[step] ?? []))
        {
            Add(pool, charges);
        }

        return bySite;

        void Add(int pool, double charges)
        {
            var chargeKwh = Problem.FirstStage.Pools[pool].Class.ChargeKwh;
            bySite[Problem.Siting.SiteOf(pool)] += charges > LeastStops ? charges * chargeKwh : 0;
        }
    }

    private sealed record FreeFlow(Flow Flow, LinearForm[] Charges, LinearForm Driven)
    {
        public static FreeFlow? Of(FlowStep step) =>
            step.Flow.FreeChoice is null
                ? null
                : new FreeFlow(
                    step.Flow,
                    [.. step.Stops.Charges.Select(asked => asked.ToForm())],
                    step.Driven.ToForm()
                );
    }
}
