using System.Text;
using ClosedXML.Excel;

namespace FcsPlanning.Tests;

public sealed class TableTests : IDisposable
{
    private static readonly Road[] Roads = [new("Köln", "7", 79.25), new("7", "A, north", 1234.5)];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("from,to,km\nKöln,7,79.25\n7,\"A, north\",1234.5\n")]
    [InlineData(
        "\uFEFFRoads of the west, 2026\r\n\r\n ORIGIN ; Destination ;  Edge Length (km) \r\n Köln ; 7.0 ;79,25\r\n;;\r\n7;A, north;1.234,5\r\n"
    )]
    [InlineData("sep=|\nTo|From|length_km|note\n7|Köln|79.25|\"two\nlines\"\nA, north|7|1 234.5|\n")]
    [InlineData("\tfrom\tto\tDistance in m\t\n\tKöln\t7\t79250\t\n\t7\tA, north\t1,234,500\t\n")]
    [InlineData("from,to,km\nKöln,7,\"79,25\"\n7,Köln,\"79,25\"\nfrom,to,km\n7, \"A, north\" ,\"1234,5\"")]
    public void Untidy_files_give_the_same_roads(string text)
    {
        Assert.Equal(Roads, Tables.ReadRoads(scratch.Write("roads.csv", text)).Value);

        File.WriteAllText(scratch["wide.csv"], text, Encoding.Unicode);
        Assert.Equal(Roads, Tables.ReadRoads(scratch["wide.csv"]).Value);
    }

    [Theory]
    [InlineData("from;to;km\nA;B;1,234\n", "line 2, column 'km': '1,234' could have a decimal mark")]
    [InlineData("from,to,length\nA,B,5\n", "names no unit")]
    [InlineData("from,to,km\nA,B,5\nB,C,7,5\nC,D,1\n", "line 3: It has 4 cells")]
    [InlineData("from,to,km\nA,B,5\n\nB,,five\n", "line 4, column 'km': 'five' is not a number")]
    [InlineData("from;to;km\nA;B;5.5\nB;C;6.5\nC;D;7,5\n", "line 4")]
    [InlineData("from,to,km\nA,B,-5\n", "negative")]
    [InlineData("from,to,km\n\"A,B,5\nB,C,6\n", "line 2: A quote opens")]
    [InlineData("from,to,km,miles\nA,B,8,5\n", "Both 'km' and 'miles'")]
    [InlineData("a,b,c\n1,2,3\n", "No header row has the columns (from")]
    [InlineData("", "The file is empty")]
    [InlineData("PK\u0003\u0004 broken", "cannot be read as a workbook")]
    public void What_is_ambiguous_or_wrong_is_named(string text, string words) =>
        Assert.Contains(
            words,
            Assert.Throws<InputException>(() => Tables.ReadRoads(scratch.Write("roads.csv", text))).Message
        );

    [Fact]
    public void Options_settle_a_code_page_a_decimal_mark_and_a_unit()
    {
        File.WriteAllText(scratch["roads.csv"], "from;to;length\nKöln;B;1,250\n", Encoding.Latin1);

        Assert.Contains(
            "--encoding",
            Assert.Throws<InputException>(() => Tables.ReadRoads(scratch["roads.csv"])).Message
        );
        Assert.Equal(
            new Road("Köln", "B", 2.01168),
            Tables
                .ReadRoads(
                    scratch["roads.csv"],
                    new TableOptions
                    {
                        Encoding = "windows-1252",
                        DecimalComma = true,
                        LengthUnit = LengthUnit.Miles,
                    }
                )
                .Value.Single()
        );
    }

    [Fact]
    public void A_workbook_gives_the_sheet_that_fits()
    {
        using (var book = new XLWorkbook())
        {
            book.AddWorksheet("Notes").Cell(1, 1).Value = "Nothing here";
            book.AddWorksheet("Roads")
                .Cell(3, 2)
                .InsertData(
                    new object[][] { ["Our roads"], ["From", "To", "km"], ["Köln", 7, 79.25], [7, "A, north", 1234.5] }
                );
            book.AddWorksheet("Trips")
                .Cell(1, 1)
                .InsertData(new object[][] { ["", "A", "B"], ["A", 0, 1.234], ["B", 5, ""] });
            book.SaveAs(scratch["book.xlsx"]);
        }

        Assert.Equal(Roads, Tables.ReadRoads(scratch["book.xlsx"]).Value);
        Assert.Equal(
            [("A-B", 1.234), ("B-A", 5)],
            Tables.ReadTrips(scratch["book.xlsx"]).Value.Select(trip => (trip.Id, trip.VehiclesPerDay))
        );
        Assert.Contains(
            "Choose from: Notes, Roads, Trips",
            Assert
                .Throws<InputException>(() =>
                    Tables.ReadRoads(scratch["book.xlsx"], new TableOptions { Sheet = "Links" })
                )
                .Message
        );
    }

    [Theory]
    [InlineData("origin,destination,vehicles per day\n1,2,10.5\n2,1,0\n2,3,4\n")]
    [InlineData("Flows\nO-D pairs,1,2,3,Total\n1,0,10.5,-,10.5\n2,,0,4,4\n3,0,0,0,0\nTotal,0,10.5,4,14.5\n")]
    [InlineData(";3;2;1\n1;0;10,5;0\n2;4;0;0\n")]
    [InlineData(",1,2,3,Remarks\n1,0,10.5,0,checked\n2,0,0,4,\n3,0,0,0,none\n")]
    [InlineData("3,2,1,origin\n0,10.5,0,1\n4,0,0,2\n0,0,0,3\n")]
    public void A_list_and_a_matrix_give_the_same_trips(string text) =>
        Assert.Equal(
            [("1-2", 10.5), ("2-3", 4)],
            Tables.ReadTrips(scratch.Write("trips.csv", text)).Value.Select(trip => (trip.Id, trip.VehiclesPerDay))
        );

    [Fact]
    public void A_matrix_header_in_capitals_names_the_same_nodes() =>
        Assert.Equal(
            ["Ash-Elm", "Elm-Ash"],
            Tables
                .ReadTrips(scratch.Write("trips.csv", "TRIPS,ASH,ELM\nAsh,0,1\nElm,2,0\n"))
                .Value.Select(trip => trip.Id)
        );

    [Fact]
    public void Coordinates_may_be_in_degrees_minutes_and_seconds()
    {
        var nodes = Tables
            .ReadNodes(
                scratch.Write(
                    "nodes.csv",
                    "Nodes,Latitude,Longtitude\n1,\"54°57'36\"\"N\",\"8°21'00\"\"W\"\n2,-33.5,18.25 E\n"
                )
            )
            .Value;

        Assert.Equal(
            [(54.96, -8.35), (-33.5, 18.25)],
            nodes.Select(node => (node.Latitude!.Value, node.Longitude!.Value))
        );
    }

    [Fact]
    public void Buses_and_lines_make_a_grid_in_kW()
    {
        var buses = scratch.Write("buses.csv", "bus,load (MW),load (Mvar),source\nb,1.5,0.5,\na,,,yes\n");

        var (grid, notes) = Tables.ReadGrid(
            buses,
            scratch.Write(
                "lines.csv",
                "from,to,r (ohm),x (ohm),max (kvar),max (MW),status\na,b,1,2,900,3,closed\nb,a,1,2,,,open\n"
            ),
            20
        );

        Assert.Equal(("a", new Bus("b", 1500, 500)), (grid.Sources.Single(), grid.Buses[0]));
        Assert.Equal(new Line("a-b", "a", "b", 1, 1, 2) { MaxKw = 3000, MaxKvar = 900 }, grid.Lines.Single());
        Assert.Contains(notes, note => note.Contains("assumed 1 km", StringComparison.Ordinal));
    }

    [Fact]
    public void Sites_go_to_the_bus_that_is_nearest_on_the_globe_and_trips_are_thinned_and_grouped()
    {
        Node[] buses =
        [
            new("north") { Longitude = 10, Latitude = 70.6 },
            new("east") { Longitude = 11, Latitude = 70 },
        ];
        Trip[] trips = [new("a", "b", 10, ""), new("b", "a", 60, ""), new("c", "a", 30, "")];

        Assert.Equal(
            ["east", "kept"],
            CaseTools
                .TieToNearestBus([new("s", ""), new("t", "kept")], [new("s") { Longitude = 10, Latitude = 70 }], buses)
                .Select(site => site.Bus)
        );
        Assert.Equal(
            (0.1, "c-a"),
            CaseTools.KeepBusiest(trips, 2) is var (kept, share) ? (share, kept[^1].Id) : default
        );
        Assert.Equal(
            ["rest", "busy", "rest"],
            CaseTools
                .AssignDistricts(trips, CaseTools.DistrictsByTraffic(trips, ["busy", "rest"]))
                .Select(trip => trip.District)
        );
    }

    [Fact]
    public void The_public_tables_read_and_the_workbook_holds_half_the_flows_of_the_CSV()
    {
        var (text, book) = (
            Tables.ReadTrips(PublicData("ireland/Irish_Highway_Traffic_Flow.csv")).Value,
            Tables.ReadTrips(PublicData("ireland/Irish_Highway_Traffic_Flow.xlsx")).Value
        );

        Assert.Equal(60 * 59, text.Count);
        Assert.Equal(text, book, (one, other) =>
            one.Id == other.Id && Math.Abs(one.VehiclesPerDay / other.VehiclesPerDay - 2) < 1e-6
        );
        Assert.Equal(152, Tables.ReadRoads(PublicData("ireland/Irish_Highway_Links.csv")).Value.Count);
        Assert.Equal(
            90,
            Tables
                .ReadNodes(PublicData("ireland/Irish_Highway_Nodes.csv"))
                .Value.Count(node => node is { Latitude: > 51 and < 56, Longitude: > -11 and < -5 })
        );
        Assert.Equal(
            43,
            Tables
                .ReadRoads(
                    PublicData("25node/25-Node_Network_Edges.csv"),
                    new TableOptions { LengthUnit = LengthUnit.Km }
                )
                .Value.Count
        );
        Assert.Equal(25 * 24, Tables.ReadTrips(PublicData("25node/25-Node_Network_Traffic_Flow.csv")).Value.Count);
    }
}
