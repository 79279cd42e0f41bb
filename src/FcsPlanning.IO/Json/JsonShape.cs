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
        var info = JsonFormat.Options.GetTypeInfo(AsWritten(Nullable.GetUnderlyingType(type) ?? type, element));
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

    /// <summary>Two of our types are written as plain lists.</summary>
    private static Type AsWritten(Type type, JsonElement element)
    {
        if (type == typeof(Plan))
        {
            return typeof(PeriodPlan[]);
        }

        return type == typeof(PerPeriod) && element.ValueKind == JsonValueKind.Array ? typeof(double[]) : type;
    }

    /// <summary>What the element should be, in words; null if it is that.</summary>
    private static string? Expected(JsonElement element, JsonTypeInfo info)
    {
        var (fits, words) = info.Kind switch
        {
            JsonTypeInfoKind.Enumerable => (element.ValueKind == JsonValueKind.Array, "a list between [ and ]"),
            JsonTypeInfoKind.Object or JsonTypeInfoKind.Dictionary => (
                element.ValueKind == JsonValueKind.Object,
                "an object between { and }"
            ),
            _ when info.Type == typeof(string) => (
                element.ValueKind == JsonValueKind.Number || IsText(element),
                "text between quotes"
            ),
            _ when info.Type == typeof(bool) => (
                element.ValueKind is JsonValueKind.True or JsonValueKind.False,
                "true or false"
            ),
            _ when info.Type == typeof(int) => (
                IsNumber(element) && element.GetDouble() == (int)element.GetDouble(),
                "a whole number, without quotes"
            ),
            _ when info.Type == typeof((double, double)) => (IsPair(element), "two numbers, such as [0.95, 1.05]"),
            _ when info.Type.IsEnum => IsOneOf(Enum.GetNames(info.Type), element),
            _ => (IsNumber(element), "a number, with a decimal point and without quotes"),
        };
        return fits ? null : words;
    }

    private static bool IsPair(JsonElement element) =>
        element.ValueKind == JsonValueKind.Array
        && element.GetArrayLength() == 2
        && element.EnumerateArray().All(IsNumber);

    private static (bool Fits, string Words) IsOneOf(string[] names, JsonElement element) =>
        (
            IsText(element) && names.Contains(element.GetString(), StringComparer.OrdinalIgnoreCase),
            $"one of {string.Join(", ", names.Select(JsonNamingPolicy.CamelCase.ConvertName))}"
        );

    private static bool IsNumber(JsonElement element) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var number) && double.IsFinite(number);

    private static bool IsText(JsonElement element) =>
        element.ValueKind == JsonValueKind.String && Unescaped(element.GetString) is not null;

    // An escape such as \ud800 is valid JSON, but no text.
    public static string? Unescaped(Func<string?> read)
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
