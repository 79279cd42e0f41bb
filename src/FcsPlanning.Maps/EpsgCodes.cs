namespace FcsPlanning.Maps;

/// <summary>The systems that road data mostly come in, for files that give only a code. The figures are those of the EPSG dataset, by IOGP.</summary>
internal static class EpsgCodes
{
    private const string Metre = """UNIT["metre",1]""";
    private const string SurveyFoot = """UNIT["US survey foot",0.304800609601219]""";

    // ETRS89, NAD83, GDA94 and their national forms lie within two metres of WGS 84.
    private const string Grs80 = """SPHEROID["GRS 1980",6378137,298.257222101]""";
    private const string Wgs84 = """SPHEROID["WGS 84",6378137,298.257223563]""";
    private const string Osgb36 =
        """SPHEROID["Airy 1830",6377563.396,299.3249646],TOWGS84[446.448,-125.157,542.06,0.15,0.247,0.842,-20.489]""";
    private const string Dhdn =
        """SPHEROID["Bessel 1841",6377397.155,299.1528128],TOWGS84[598.1,73.7,418.2,0.202,0.045,-2.455,6.7]""";

    /// <summary>Well-known text; null for a code that is not here.</summary>
    public static string? TextOf(int code) =>
        code switch
        {
            4326 or 4258 or 4269 => Geographic(Wgs84),
            3857 => """PROJCS["WGS 84 / Pseudo-Mercator"]""",
            >= 32601 and <= 32660 => Utm(Wgs84, code - 32600, isSouth: false),
            >= 32701 and <= 32760 => Utm(Wgs84, code - 32700, isSouth: true),
            >= 25828 and <= 25838 => Utm(Grs80, code - 25800, isSouth: false),
            >= 26901 and <= 26923 => Utm(Grs80, code - 26900, isSouth: false),
            >= 28348 and <= 28358 => Utm(Grs80, code - 28300, isSouth: true),
            >= 31466 and <= 31469 => Mercator(Dhdn, 0, 3 * (code - 31464), 1, 1e6 * (code - 31464) + 500_000, 0),
            2157 => Mercator(Grs80, 53.5, -8, 0.99982, 600_000, 750_000),
            2180 => Mercator(Grs80, 0, 19, 0.9993, 500_000, -5_300_000),
            3006 => Utm(Grs80, 33, isSouth: false),
            3067 => Utm(Grs80, 35, isSouth: false),
            27700 => Mercator(Osgb36, 49, -2, 0.9996012717, 400_000, -100_000),
            2154 => Conic(49, 44, 46.5, 3, 700_000, 6_600_000, Metre),
            3416 => Conic(49, 46, 47.5, 13 + 1.0 / 3, 400_000, 400_000, Metre),
            3735 => Conic(40 + 1.0 / 30, 38 + 11.0 / 15, 38, -82.5, 1_968_500, 0, SurveyFoot),
            3035 => Projected(
                Grs80,
                "Lambert_Azimuthal_Equal_Area",
                Metre,
                ("latitude_of_center", 52),
                ("longitude_of_center", 10),
                ("false_easting", 4_321_000),
                ("false_northing", 3_210_000)
            ),
            _ => null,
        };

    private static string Utm(string datum, int zone, bool isSouth) =>
        Mercator(datum, 0, 6 * zone - 183, 0.9996, 500_000, isSouth ? 10_000_000 : 0);

    private static string Mercator(
        string datum,
        double latitude,
        double meridian,
        double scale,
        double east,
        double north
    ) =>
        Projected(
            datum,
            "Transverse_Mercator",
            Metre,
            [("scale_factor", scale), .. Origin(latitude, meridian, east, north)]
        );

    private static string Conic(
        double parallel,
        double other,
        double latitude,
        double meridian,
        double east,
        double north,
        string unit
    ) =>
        Projected(
            Grs80,
            "Lambert_Conformal_Conic_2SP",
            unit,
            [
                ("standard_parallel_1", parallel),
                ("standard_parallel_2", other),
                .. Origin(latitude, meridian, east, north),
            ]
        );

    private static (string, double)[] Origin(double latitude, double meridian, double east, double north) =>
        [
            ("latitude_of_origin", latitude),
            ("central_meridian", meridian),
            ("false_easting", east),
            ("false_northing", north),
        ];

    private static string Geographic(string datum) =>
        $"""GEOGCS["unnamed",DATUM["unnamed",{datum}],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]""";

    private static string Projected(
        string datum,
        string method,
        string unit,
        params (string Name, double Value)[] parameters
    )
    {
        var listed = string.Concat(
            parameters.Select(parameter =>
                Invariant($"PARAMETER[\"{parameter.Name}\",{parameter.Value:0.############}],")
            )
        );
        return $"PROJCS[\"unnamed\",{Geographic(datum)},PROJECTION[\"{method}\"],{listed}{unit}]";
    }
}
