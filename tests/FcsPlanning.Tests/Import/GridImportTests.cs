using System.Numerics;
using System.Text.Json;

namespace FcsPlanning.Tests;

/// <summary>One synthetic grid in each tool's tables: 110 kV, a transformer with a tap, a double cable, and parts that are switched off.</summary>
public sealed class GridImportTests : ImportTest
{
    internal static readonly Dictionary<string, string> Pandapower = new()
    {
        ["bus"] =
            ",name,vn_kv,in_service\n0,hv,110,True\n1,bar,20,True\n2,bar 2,20,True\n3,town,20,True\n4,cut off,20,True\n5,dead,20,False",
        ["ext_grid"] = ",bus,vm_pu,in_service\n0,0,1.01,True",
        ["trafo"] =
            ",hv_bus,lv_bus,sn_mva,vn_hv_kv,vn_lv_kv,vk_percent,vkr_percent,tap_side,tap_neutral,tap_pos,tap_step_percent\n0,0,1,20,110,20,13,5,hv,0,-2,1",
        ["line"] =
            ",from_bus,to_bus,length_km,r_ohm_per_km,x_ohm_per_km,max_i_ka,parallel,in_service\n0,2,3,10,0.4,0.2,0.2,2,True\n1,3,4,1,1,1,1,1,True\n2,1,3,1,1,1,1,1,False\n3,3,5,1,1,1,1,1,True",
        ["switch"] = ",bus,element,et,closed\n0,1,2,b,True\n1,4,1,l,False",
        ["load"] = ",bus,p_mw,q_mvar,scaling,in_service\n0,3,12,2,0.5,True\n1,4,9,9,1,True\n2,3,9,9,1,False",
        ["sgen"] = ",bus,p_mw,q_mvar,scaling,type\n0,3,1,0,1,PV",
    };

    private static readonly Dictionary<string, string> PyPsa = new()
    {
        ["buses"] = "name,v_nom,v_mag_pu_set\nhv,110,1.01\nbar,20,1\ntown,20,1\nisland,20,1",
        ["generators"] = "name,bus,control,carrier,p_nom\nroof,town,PQ,solar,1\nmain,hv,Slack,,99",
        ["transformers"] = "name,bus0,bus1,s_nom,r,x,tap_ratio\nT,hv,bar,20,0.05,0.12,0.98",
        ["lines"] =
            "name,bus0,bus1,r,x,s_nom,length,active\nA,bar,town,4,2,6.9282,10,True\nB,town,bar,4,2,6.9282,10,True\nC,town,island,1,1,1,1,False",
        ["loads"] = "name,bus,q_set\nhomes,town,1",
        ["loads-p_set"] = ",homes\n0,2\n1,6\n2,3",
    };

    public static string PandapowerJson()
    {
        var tables = Pandapower.ToDictionary(
            table => table.Key,
            table =>
            {
                var rows = table.Value.Split('\n').Select(row => row.Split(',')).ToList();
                var frame = new
                {
                    columns = rows[0][1..],
                    index = rows[1..].Select(row => row[0]),
                    data = rows[1..].Select(row => row[1..]),
                };
                return new { _class = "DataFrame", _object = JsonSerializer.Serialize(frame) };
            }
        );
        return JsonSerializer.Serialize(new { _class = "pandapowerNet", _object = tables });
    }

    [Theory]
    [InlineData("pandapower")]
    [InlineData("pypsa")]
    [InlineData("net.json")]
    public async Task Each_tools_grid_loses_what_its_circuit_does(string name)
    {
        WriteFolder("pandapower", Pandapower);
        WriteFolder("pypsa", PyPsa);
        Files.Write("net.json", PandapowerJson());

        var grid = (await Import($"--grid {name}")).Grid;

        // 5 MW and 1 Mvar behind 1 + 2.4j and 2 + 1j ohm, from 20 kV · 1.01 / 0.98.
        var voltage = new Complex(20, 0);
        for (var sweep = 0; sweep < 100; sweep++)
        {
            voltage = 20 * 1.01 / 0.98 - new Complex(3, 3.4) * Complex.Conjugate(new Complex(5, 1) / voltage);
        }

        var state = AcPowerFlow.Solve(
            new Feeder(grid),
            [.. grid.Buses.Select(bus => bus.LoadKw)],
            [.. grid.Buses.Select(bus => bus.LoadKvar)]
        )!;
        Assert.Equal(1000 * 3 * 26 / Math.Pow(voltage.Magnitude, 2), state.LossKw, 1e-6);
        Assert.Equal((4, 20), (grid.Buses.Count, grid.BaseKv));
        Assert.Equal(-1000, grid.Buses.Single(bus => bus.Profile == "solar").LoadKw);
        Assert.Equal(0.9 * Math.Sqrt(3) * 20 * 400, grid.Lines.Single(line => line.Km == 10).MaxKw!.Value, 0.1);
        AssertSaid("cut off from every source", "2 voltage levels");
    }

    [Theory]
    [InlineData("load", "r (ohm),x (ohm)", "", "--power-unit")]
    [InlineData("load (kW)", "r,x", "", "--impedance-unit")]
    [InlineData("load (kW)", "r (pu),x (pu)", "", "--base-mva")]
    [InlineData("load (kW)", "r (ohm/km),x (ohm/km)", "", "length (km)")]
    [InlineData("load", "r,x", "--power-unit mw --impedance-unit pu --base-mva 100", null)]
    public async Task A_unit_is_asked_for_and_never_guessed(
        string load,
        string impedances,
        string options,
        string? repair
    )
    {
        Files.Write("buses.csv", $"bus,{load}\n1,0\n2,3\n");
        Files.Write("lines.csv", $"from,to,{impedances}\n1,2,0.5,0.25\n");
        options += " --buses buses.csv --lines lines.csv --base-kv 20";

        if (repair is not null)
        {
            await AssertRefused(options, repair);
            return;
        }

        var grid = (await Import(options)).Grid;
        Assert.Equal((3000, 2, 1), (grid.Buses[1].LoadKw, grid.Lines[0].ROhm, grid.Lines[0].XOhm));
    }

    [Fact]
    public async Task The_public_pandapower_network_gives_its_stored_losses()
    {
        var grid = (await Import($"--grid {PublicData("pandapower/mv_oberrhein.json")}")).Grid;

        var feeder = new Feeder(grid);
        var state = AcPowerFlow.Solve(
            feeder,
            [.. grid.Buses.Select(bus => bus.LoadKw)],
            [.. grid.Buses.Select(bus => bus.LoadKvar)]
        )!;
        var cables = feeder
            .Branches.Index()
            .Where(branch => branch.Item.Line.Id.StartsWith("line", StringComparison.Ordinal));
        AssertClose(876.018, cables.Sum(cable => state.LineLossesKw[cable.Index]), 1e-3);
        Assert.Equal((179, 2), (grid.Buses.Count, grid.Sources.Count));
    }

    private void WriteFolder(string name, Dictionary<string, string> tables)
    {
        Directory.CreateDirectory(Files[name]);
        foreach (var (table, text) in tables)
        {
            Files.Write($"{name}/{table}.csv", text);
        }
    }
}
