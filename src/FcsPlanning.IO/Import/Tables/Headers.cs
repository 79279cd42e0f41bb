namespace FcsPlanning.IO;

/// <summary>The headers under which planners' tables hold each thing. Case, spaces and punctuation do not count.</summary>
internal static class Headers
{
    private static readonly Dictionary<string, double> Kw = Column.Units(("kw", 1), ("mw", 1000));
    private static readonly Dictionary<string, double> Kvar = Column.Units(("kvar", 1), ("mvar", 1000));
    private static readonly Dictionary<string, double> Kwh = Column.Units(("kwh", 1), ("mwh", 1000));
    private static readonly Dictionary<string, double> Ohm = Column.Units(("ohm,ohms,ω", 1));
    private static readonly Dictionary<string, double> Degrees = Column.Units(("deg,degrees", 1));

    public static Column From { get; } =
        new("from,origin,start,source,from node,from bus,fbus,init node,node 1,a node,from id,origin node,o");

    public static Column To { get; } =
        new("to,destination,end,target,to node,to bus,tbus,term node,node 2,b node,to id,destination node,dest,d");

    public static Column Length { get; } =
        new("length,distance,edge length,link length,road length,segment length,line length,dist,len,", Column.Km);

    public static Column OneWay { get; } = new("one way,directed");

    /// <summary>A table of roads may give the place of each road's source.</summary>
    public static Column Node { get; } = new("node,id,nodes,node id,source");

    public static Column Name { get; } = new("name,settlement,town,city,label");

    public static Column X { get; } = new("x,easting,x coord,position x", Column.Km);

    public static Column Y { get; } = new("y,northing,y coord,position y", Column.Km);

    public static Column Longitude { get; } = new("longitude,lon,long,lng,longtitude", Degrees);

    public static Column Latitude { get; } = new("latitude,lat", Degrees);

    public static Column IsZone { get; } = new("is zone,centroid");

    public static Column District { get; } = new("district,region");

    public static Column Profile { get; } = new("profile");

    public static Column Vehicles { get; } =
        new(
            "vehicles per day,vehicles,flow,volume,trips,traffic,demand,count,aadt,traffic flow",
            Column.Units(("perday,vehday,vehiclesday,vehiclesperday,veh,day", 1))
        );

    public static Column Path { get; } = new("path,route");

    public static Column SiteNode { get; } = new("node,nearest node,road node,node id,nodes,site,id");

    public static Column SiteBus { get; } = new("bus,bus id,nearest bus");

    public static Column Cost { get; } = new("cost,station cost", Column.Plain);

    public static Column MinChargers { get; } = new("min chargers", Column.Plain);

    public static Column MaxChargers { get; } = new("max chargers", Column.Plain);

    public static Column MaxSolar { get; } = new("max solar", Kw);

    public static Column MaxStorage { get; } = new("max storage", Kwh);

    public static Column Spare { get; } = new("spare", Column.Units(("kva", 1), ("mva", 1000)));

    public static Column ExistingChargers { get; } = new("existing chargers", Column.Plain);

    public static Column ForcedFrom { get; } = new("forced from", Column.Plain);

    public static Column AvailableFrom { get; } = new("available from", Column.Plain);

    public static Column Bus { get; } = new("bus,id,bus id,bus i");

    public static Column BusNode { get; } = new("node,road node,nearest node");

    public static Column LoadKw { get; } = new("load,p,pd,active load,demand,", Kw);

    public static Column LoadKvar { get; } = new("reactive load,q,qd,load,", Kvar);

    public static Column IsSource { get; } = new("source,is source,slack");

    public static Column Line { get; } = new("line,id,line id,branch,name");

    public static Column R { get; } = new("r,resistance", Ohm);

    public static Column Reactance { get; } = new("x,reactance", Ohm);

    public static Column MaxKw { get; } = new("max,limit,rating,capacity,max p", Kw);

    public static Column MaxKvar { get; } = new("max q,max,limit,rating,capacity", Kvar);

    public static Column InService { get; } = new("in service,status,closed");
}
