using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace FcsPlanning.IO;

/// <summary>Holds JSON against a type and lists all that does not fit, where the serializer would stop at the first.</summary>
internal sealed class JsonShape(bool forgivesUnknownFields)
{
    private const int MostFaults = 1000;

    private readonly Dictionary<Type, (Dictionary<string, JsonPropertyInfo> ByName, string[] Required)> fields = [];

    public FaultList Faults { get; } = [];

    public void Check(JsonElement element, Type type, string path)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        type =
            type == typeof(Plan) ? typeof(PeriodPlan[])
            : type == typeof(PerPeriod) && element.ValueKind == JsonValueKind.Array ? typeof(double[])
            : type;
        var info = JsonFormat.Options.GetTypeInfo(type);
        if (Faults.Count >= MostFaults)
        {
            return;
        }

        if (Expected(element, info) is { } expected)
        {
            Faults.Add(path, $"Expected {expected}, but found {TextFile.Excerpt(element.GetRawText())}.");
        }
        else if (info.Kind == JsonTypeInfoKind.Enumerable)
        {
            foreach (var (k, item) in element.EnumerateArray().Index())
            {
                Check(item, info.ElementType!, $"{path}[{k}]");
            }
        }
        else if (info.Kind is JsonTypeInfoKind.Dictionary or JsonTypeInfoKind.Object)
        {
            CheckFields(element, info, path);
        }
    }

    private static string? Expected(JsonElement element, JsonTypeInfo info) =>
        info.Kind switch
        {
            JsonTypeInfoKind.Enumerable => element.ValueKind == JsonValueKind.Array ? null : "a list between [ and ]",
            JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary => element.ValueKind == JsonValueKind.Object
                ? null
                : "an object between { and }",
            _ when info.Type == typeof(string) => element.ValueKind == JsonValueKind.Number || IsText(element)
                ? null
                : "text between quotes",
            _ when info.Type == typeof(bool) => element.ValueKind is JsonValueKind.True or JsonValueKind.False
                ? null
                : "true or false",
            _ when info.Type == typeof(int) => IsNumber(element) && element.GetDouble() is var n && n == (int)n
                ? null
                : "a whole number, without quotes",
            _ when info.Type == typeof((double, double)) => element.ValueKind == JsonValueKind.Array
            && element.GetArrayLength() == 2
            && element.EnumerateArray().All(IsNumber)
                ? null
                : "two numbers, such as [0.95, 1.05]",
            _ when info.Type.IsEnum => IsText(element)
            && Enum.GetNames(info.Type).Contains(element.GetString(), StringComparer.OrdinalIgnoreCase)
                ? null
                : $"one of {string.Join(", ", Enum.GetNames(info.Type).Select(JsonNamingPolicy.CamelCase.ConvertName))}",
            _ => IsNumber(element) ? null : "a number, with a decimal point and without quotes",
        };

    private static bool IsNumber(JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var number) && double.IsFinite(number);

    private static bool IsText(JsonElement element) =>
        element.ValueKind == JsonValueKind.String && Unescaped(element.GetString) is not null;

    // An escape such as \ud800 is valid JSON, but no text.
    private static string? Unescaped(Func<string?> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    private void CheckFields(JsonElement element, JsonTypeInfo info, string path)
    {
        if (!fields.TryGetValue(info.Type, out var own))
        {
            own = (
                info.Properties.ToDictionary(property => property.Name),
                [.. info.Properties.Where(property => property.IsRequired).Select(property => property.Name)]
            );
            fields[info.Type] = own;
        }

        HashSet<string> seen = [];
        foreach (var field in element.EnumerateObject())
        {
            var name = Unescaped(() => field.Name);
            var place = PlaceOf(name ?? "?");
            var property = own.ByName.GetValueOrDefault(name ?? "");
            if (name is null || !seen.Add(name))
            {
                Faults.Add(
                    place,
                    name is null
                        ? "The name of this field is not text. Remove its broken \\u escape."
                        : "It is given twice. Keep one."
                );
            }
            else if (info.Kind == JsonTypeInfoKind.Dictionary)
            {
                Check(field.Value, info.ElementType!, place);
            }
            else if (property is not null)
            {
                if (field.Value.ValueKind != JsonValueKind.Null || !property.IsGetNullable)
                {
                    Check(field.Value, property.PropertyType, place);
                }
            }
            else if (
                !forgivesUnknownFields && !(path == "" && name is JsonFormat.VersionField or JsonFormat.SchemaField)
            )
            {
                var known = info
                    .Properties.Select(property => property.Name)
                    .Concat(path == "" ? [JsonFormat.VersionField] : []);
                Faults.Add(place, $"Unknown field. Did you mean '{Spelling.Nearest(name, known)}'?");
            }
        }

        foreach (var missing in own.Required.Where(name => !seen.Contains(name)))
        {
            Faults.Add(PlaceOf(missing), "This field is missing. Add it.");
        }

        string PlaceOf(string name) => path == "" ? name : $"{path}.{name}";
    }
}
