namespace FcsPlanning.IO;

/// <summary>The headers under which planners' tables hold each thing. Case, spaces and punctuation do not count.</summary>
internal static class Headers
{
    private static readonly Dictionary<string, double> Kw = Column.Units(("kw", 1), ("mw", 1000));
    private static readonly Dictionary<string, double> Kvar = Column.Units(("kvar", 1), ("mvar", 1000));
    private static readonly Dictionary<string, double> Kva = Column.Units(("kva", 1), ("mva", 1000));
    private static readonly Dictionary<string, double> Kwh = Column.Units(("kwh", 1), ("mwh", 1000));
    private static readonly Dictionary<string, double> Ohm = Column.Units(("ohm,ohms,ω", 1));
    private static readonly Dictionary<string, double> PerUnit = Column.Units(("pu,perunit", 1));
    private static readonly Dictionary<string, double> Degrees = Column.Units(("deg,degrees,wgs84", 1));

    private static readonly Dictionary<string, double> OhmPerKm = Column.Units(
        ("ohmkm,ohmperkm,ohmskm,ohmsperkm,ωkm", 1),
        ("ohmmi,ohmmile,ohmpermile,ohmsmile,ohmspermile", 1 / Lengths.KmIn(LengthUnit.Miles))
    );

    public static Column From { get; } =
        new(
            "from,origin,start,source,from node,from node id,from bus,fbus,init node,node 1,a node,from id,origin node,origin id,o node id,u,o"
        );

    public static Column To { get; } =
        new(
            "to,destination,end,target,to node,to node id,to bus,tbus,term node,node 2,b node,to id,destination node,destination id,d node id,dest,v,d"
        );

    public static Column Length { get; } =
        new("length,distance,edge length,link length,road length,segment length,line length,dist,len,", Column.Km);

    public static Column OneWay { get; } = new("one way,directed,is one way");

    /// <summary>Which way a road runs, against the order of its ends.</summary>
    public static Column Direction { get; } = new("direction,dir,dir travel");

    /// <summary>In GMNS, which way a link's shape runs. It is 0 for a link that has no direction.</summary>
    public static Column ShapeDirection { get; } = new("dir flag");

    public static Column RoadClass { get; } = new("class,road class,highway,fclass,facility type,road type,link type");

    public static Column Junction { get; } = new("junction");

    public static Column Wkt { get; } = new("geometry,wkt");

    /// <summary>A table of roads may give the place of each road's source.</summary>
    public static Column Node { get; } = new("node,node id,id,nodes,source");

    public static Column Name { get; } = new("name,settlement,town,city,label,station name,site name,nom");

    public static Column X { get; } = new("x,easting,x coord,position x", Column.Km);

    public static Column Y { get; } = new("y,northing,y coord,position y", Column.Km);

    public static Column Longitude { get; } = new("longitude,lon,long,lng,longtitude,längengrad", Degrees);

    public static Column Latitude { get; } = new("latitude,lat,breitengrad", Degrees);

    public static Column[] Coordinates => [Longitude, Latitude, X, Y];

    public static Column IsZone { get; } = new("is zone,centroid");

    public static Column Zone { get; } = new("zone,zone id,taz");

    public static Column NodeType { get; } = new("node type");

    public static Column District { get; } = new("district,region");

    public static Column Population { get; } =
        new("population,pop,inhabitants,einwohner,pop max,pop est", Column.Plain);

    public static Column Profile { get; } = new("profile");

    public static Column FromZone { get; } = new("origin zone,o zone id,from zone,orig taz,origin taz,o zone,o taz");

    public static Column ToZone { get; } =
        new("destination zone,d zone id,to zone,dest taz,destination taz,d zone,d taz");

    public static Column FromLongitude { get; } = EndOfTrip("origin,from,start,o", "longitude,lon,lng");

    public static Column FromLatitude { get; } = EndOfTrip("origin,from,start,o", "latitude,lat");

    public static Column ToLongitude { get; } = EndOfTrip("destination,dest,to,end,d", "longitude,lon,lng");

    public static Column ToLatitude { get; } = EndOfTrip("destination,dest,to,end,d", "latitude,lat");

    public static Column Vehicles { get; } =
        new(
            "vehicles per day,vehicles,flow,volume,trips,traffic,demand,count,aadt,traffic flow,total",
            Column.Units(("perday,vehday,vehiclesday,vehiclesperday,veh,day", 1))
        );

    public static Column Path { get; } = new("path,route");

    public static Column SiteNode { get; } = new("node,nearest node,road node,node id,nodes");

    /// <summary>Such an id may be a road node's or the list's own.</summary>
    public static Column OwnId { get; } = new("site,id,site id,station id");

    public static Column SiteBus { get; } = new("bus,bus id,nearest bus");

    public static Column Cost { get; } = new("cost,station cost", Column.Plain);

    public static Column MinChargers { get; } = new("min chargers", Column.Plain);

    public static Column MaxChargers { get; } = new("max chargers", Column.Plain);

    public static Column MaxSolar { get; } = new("max solar", Kw);

    public static Column MaxStorage { get; } = new("max storage", Kwh);

    public static Column Spare { get; } = new("spare", Kva);

    public static Column ExistingChargers { get; } = new("existing chargers", Column.Plain);

    /// <summary>In a register of stations.</summary>
    public static Column Chargers { get; } =
        new("chargers,existing chargers,ev dc fast count,dc ports,max ccs", Column.Plain);

    public static Column StationPower { get; } =
        new("power,total power,station power,nennleistung ladeeinrichtung", Kw);

    public static Column ForcedFrom { get; } = new("forced from", Column.Plain);

    public static Column AvailableFrom { get; } = new("available from", Column.Plain);

    public static Column Bus { get; } = new("bus,id,bus id,bus i");

    public static Column BusNode { get; } = new("node,road node,nearest node");

    public static Column BusKv { get; } = new("kv,base kv,vn kv,voltage kv", Column.Plain);

    public static Column LoadKw { get; } = new("load,p,pd,active load,demand,", Kw);

    public static Column LoadKvar { get; } = new("reactive load,q,qd,load,", Kvar);

    public static Column IsSource { get; } = new("source,is source,slack");

    public static Column Line { get; } = new("line,id,line id,branch,name");

    public static Column R { get; } = new("r,resistance", Ohm);

    public static Column Reactance { get; } = new("x,reactance", Ohm);

    public static Column RPerKm { get; } = new("r,resistance", OhmPerKm) { IsKnownByUnit = true };

    public static Column ReactancePerKm { get; } = new("x,reactance", OhmPerKm) { IsKnownByUnit = true };

    public static Column RPerUnit { get; } = new("r,resistance", PerUnit) { IsKnownByUnit = true };

    public static Column ReactancePerUnit { get; } = new("x,reactance", PerUnit) { IsKnownByUnit = true };

    public static Column MaxKw { get; } = new("max,limit,rating,capacity,max p", Kw);

    public static Column MaxKvar { get; } = new("max q,max,limit,rating,capacity", Kvar);

    public static Column MaxKva { get; } = new("max,limit,rating,capacity,max s", Kva) { IsKnownByUnit = true };

    public static Column MaxKa { get; } =
        new("max i,max current,ampacity,rating,max", Column.Units(("ka", 1), ("a,amps", 0.001)))
        {
            IsKnownByUnit = true,
        };

    public static Column Circuits { get; } = new("parallel,circuits", Column.Plain);

    public static Column InService { get; } = new("in service,status,closed");

    private static Column EndOfTrip(string ends, string coordinates) =>
        new(
            string.Join(',', ends.Split(',').SelectMany(end => coordinates.Split(',').Select(axis => $"{end} {axis}"))),
            Degrees
        );
}
