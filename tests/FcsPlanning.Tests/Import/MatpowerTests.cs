namespace FcsPlanning.Tests;

public sealed class MatpowerTests
{
    private const string Feeder = """
        function mpc = tiny  % two sources, two voltage levels, an open tie
        mpc.version = '2';
        mpc.baseMVA = 50/5;
        %{
        mpc.baseMVA = 1;
        %}
        mpc.bus = [ % kVA
          1 3 0    0 0 0 1 1 0 110 1 1   1
          2 1 100  0 0 0 1 1 0 20  1 1.1 0.9;
          3 1 50/2 0 0 0 1 1 0 20  1 1.1 0.9;
          4 3 0    0 0 0 1 1 0 20  1 1   1;
          5 1 -40  0 0 0 1 1 0 sqrt(400) 1 1.1 0.9;
        ];
        mpc.gen = [1 0 0 9 -9 1.02 10 1; 4, 0, 0, 9, -9, 1.02, 10, 1];
        mpc.branch = [
          1 2 3 4 0 0 0 0 0 0 1;
          2 3 1 + 1 2 0 5 0 0 0 0 1;
          3 5 1 1 0 0 0 0 0 0 0;
          4 5 1 1 0 0 0 0 0 0 1;
        ];
        mpc.bus_name = {'one'; 'it''s % two'};
        [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
            VA, BASE_KV] = idx_bus;
        [~, ~, BR_R, BR_X] = idx_brch;
        Vbase = mpc.bus(2, BASE_KV) * 1e3;
        mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / (Vbase^2 / (mpc.baseMVA * 1e6));
        mpc.bus(:, PD:QD) = mpc.bus(:, [PD, QD]) / 1e3;
        pf = 0.8;
        mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));
        mpc.bus(1:end, PD) = mpc.bus(:, PD) .* pf;
        """;

    [Fact]
    public void Conversions_ties_sources_and_levels_are_followed_and_assumptions_reported()
    {
        var (grid, notes) = Parse(Feeder);

        Assert.Equal((20, 1.02, (0.9, 1.1)), (grid.BaseKv, grid.SourceVoltagePu, grid.VoltageRangePu));
        Assert.Equal(["1", "4"], grid.Sources);
        Assert.Equal(
            [(0, 0), (80, 60), (20, 15), (0, 0), (-32, -24)],
            grid.Buses.Select(bus => (bus.LoadKw, bus.LoadKvar))
        );
        Assert.Equal(
            [("L1", 3, 4, 12.5, null), ("L2", 2, 2, 7.071, 4500), ("L4", 1, 1, 3.536, (double?)null)],
            grid.Lines.Select(line => (line.Id, line.ROhm, line.XOhm, line.Km, line.MaxKw))
        );
        Assert.All(["2 voltage levels", "1 open ties", "3 lines have no length", "2 lines have no rating"], words =>
            Assert.Contains(notes, note => note.Contains(words, StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("-2^2", -4)]
    [InlineData("2^-1^2", 0.25)]
    [InlineData("12/2/3 - 1 -1", 0)]
    [InlineData("2*-3 + 1.e1", 4)]
    public void Arithmetic_follows_MATLABs_precedence(string expression, double value) =>
        Assert.Equal(value, Parse($"{Feeder}\nmpc.bus(2, PD) = ({expression}) / 1000;").Value.Buses[1].LoadKw, 1e-9);

    [Theory]
    [InlineData("mpc = scale_load(2, mpc);")]
    [InlineData("for k = 1:3")]
    [InlineData("if true, mpc.bus(2, PD) = 0; end")]
    [InlineData("mpc.branch(3, :) = [];")]
    [InlineData("mpc.bus = mpc.bus';")]
    [InlineData("mpc.bus(9, PD) = 1;")]
    [InlineData("mpc.bus(mpc.bus(:, 1) > 2, PD) = 0;")]
    [InlineData("load other.mat")]
    [InlineData("x = 1:1e12;")]
    public void A_statement_that_is_not_understood_is_an_error_with_its_line(string statement) =>
        Assert.Equal(
            "file, line 31",
            Assert.Throws<InputException>(() => Parse($"{Feeder}\n{statement}\n")).Faults[0].Item
        );

    [Fact]
    public void A_meshed_grid_is_refused_with_its_loop() =>
        Assert.Contains(
            "1 - 2 - 3 - 5 - 4",
            Assert.Throws<InputException>(() => Parse(Feeder + "\nmpc.branch(3, 11) = 1;")).Message
        );

    [Fact]
    public void The_other_public_feeders_read_and_the_meshed_one_does_not()
    {
        var (swedish, threePhase) = (
            Matpower.Read(PublicData("matpower/case533mt_hi.m")),
            Matpower.Read(PublicData("matpower/case533mt_hi.m"), new MatpowerOptions { IsPerPhase = true }).Value
        );

        Assert.Equal(17, Matpower.Read(PublicData("matpower/case18.m")).Value.Lines.Count);
        Assert.Contains(swedish.Value.Buses, bus => bus.LoadKw < 0);
        Assert.Contains("--per-phase", swedish.Notes[0]);
        Assert.Equal((12, 45), (threePhase.BaseKv, Math.Round(threePhase.Buses.Sum(bus => bus.LoadKw) / 1000)));
        Assert.Contains(
            "closes the loop",
            Assert.Throws<InputException>(() => Matpower.Read(PublicData("matpower/case9.m"))).Message
        );
    }

    [Fact]
    public void Any_input_gives_a_result_or_a_located_error() => Fuzz.Run(Feeder, Parse, trials: 20_000);

    private static Imported<PowerGrid> Parse(string text) => Matpower.Parse(text, "file", new MatpowerOptions());
}
