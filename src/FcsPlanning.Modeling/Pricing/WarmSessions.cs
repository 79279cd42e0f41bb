namespace FcsPlanning.Modeling;

/// <summary>
/// One thread's solver sessions for the days' LPs. Days mostly share their matrix, so one session serves them all, and each day keeps
/// only its basis. A session of its own would take a hundred times the memory.
/// </summary>
internal sealed class WarmSessions(ISolver solver) : IDisposable
{
    // Days of different lengths have different matrices, and so may the periods of a user's component.
    private const int MostSessions = 6;

    // The least recently used first.
    private readonly List<WarmSession> sessions = [];

    /// <summary>A session that holds a day's program, and starts from that day's last basis or else from a near one.</summary>
    public ParametricSession For(int period, int day, ParametricProgram program)
    {
        var warm = sessions.Find(known => known.HasSolved(period, day));
        if (warm?.TrySwitchTo(period, day, program) != true)
        {
            warm = sessions.Find(other => other.TrySwitchTo(period, day, program)) ?? Open(period, day, program);
        }

        sessions.Remove(warm);
        sessions.Add(warm);
        return warm.Session;
    }

    public void Dispose() => sessions.ForEach(warm => warm.Session.Dispose());

    private WarmSession Open(int period, int day, ParametricProgram program)
    {
        if (sessions.Count == MostSessions)
        {
            sessions[0].Session.Dispose();
            sessions.RemoveAt(0);
        }

        return new WarmSession(new ParametricSession(solver, program), (period, day));
    }

    private sealed class WarmSession(ParametricSession session, (int Period, int Day) current)
    {
        private readonly Dictionary<(int Period, int Day), Basis> bases = [];

        public ParametricSession Session => session;

        public bool HasSolved(int period, int day) => current == (period, day) || bases.ContainsKey((period, day));

        /// <summary>False if the program has another matrix.</summary>
        public bool TrySwitchTo(int period, int day, ParametricProgram program)
        {
            if (!ReferenceEquals(program, session.Program) && !session.TrySwitchTo(program))
            {
                return false;
            }

            if (current != (period, day) && session.CopyBasis() is { } left)
            {
                bases[current] = left;
                if (NearestBasis(period, day) is { } start && !ReferenceEquals(start, left))
                {
                    session.StartFrom(start);
                }
            }

            current = (period, day);
            return true;
        }

        /// <summary>A plan differs more from period to period than the days do.</summary>
        private Basis? NearestBasis(int period, int day) =>
            bases.GetValueOrDefault((period, day)) ?? bases.LastOrDefault(known => known.Key.Period == period).Value;
    }
}
