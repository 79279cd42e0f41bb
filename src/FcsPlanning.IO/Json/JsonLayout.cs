using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace FcsPlanning.IO;

/// <summary>Lays JSON out for people and for diffs: a road, a station or a profile takes one line.</summary>
internal static class JsonLayout
{
    private const int MostListsOnALine = 3;

    public static string Format(JsonNode root, JsonSerializerOptions options)
    {
        var text = new StringBuilder();
        Append(root, indent: "");
        return text.Append('\n').ToString();

        void Append(JsonNode? node, string indent)
        {
            if (node is not (JsonObject or JsonArray))
            {
                text.Append(node?.ToJsonString(options) ?? "null");
                return;
            }

            var members = node is JsonObject fields
                ? fields
                    .Select(field =>
                        (Label: $"\"{JsonEncodedText.Encode(field.Key, options.Encoder)}\": ", field.Value)
                    )
                    .ToList()
                : [.. node.AsArray().Select(item => (Label: "", Value: item))];
            var lists = members.Count(member => member.Value is JsonArray);
            var isShort = lists <= 1 || (node is JsonArray && members.Count <= MostListsOnALine);
            var isFlat =
                node != root && (IsShape(node) || (isShort && members.TrueForAll(member => IsPlain(member.Value))));
            var (lead, separator) = isFlat ? ("", ", ") : ($"\n{indent}  ", ",");
            text.Append(node is JsonObject ? '{' : '[');
            foreach (var (k, (label, value)) in members.Index())
            {
                text.Append(k == 0 ? "" : separator).Append(lead).Append(label);
                Append(value, indent + "  ");
            }

            text.Append(isFlat ? "" : $"\n{indent}").Append(node is JsonObject ? '}' : ']');
        }
    }

    private static bool IsShape(JsonNode node) =>
        node is JsonArray { Parent: JsonObject } && node.GetPropertyName() == "shape";

    private static bool IsPlain(JsonNode? node) =>
        node is JsonArray items
            ? IsShape(items) || items.All(item => item is not (JsonObject or JsonArray))
            : node is not JsonObject;
}
