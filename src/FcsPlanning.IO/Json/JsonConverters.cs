using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace FcsPlanning.IO;

/// <summary>Ids are text, but a number may stand for one.</summary>
internal sealed class IdConverter : JsonConverter<string>
{
    public override string? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number ? Encoding.UTF8.GetString(reader.ValueSpan) : reader.GetString();

    public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value);
}

/// <summary>Many programs write 3 as 3.0.</summary>
internal sealed class WholeNumberConverter : JsonConverter<int>
{
    public override int Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        (int)reader.GetDouble();

    public override void Write(Utf8JsonWriter writer, int value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(value);
}

/// <summary>A range or a breakpoint, as a list of two numbers.</summary>
internal sealed class PairConverter : JsonConverter<(double, double)>
{
    public override (double, double) Read(
        ref Utf8JsonReader reader,
        Type typeToConvert,
        JsonSerializerOptions options
    ) =>
        JsonSerializer.Deserialize<double[]>(ref reader, options) is [var first, var second]
            ? (first, second)
            : throw new JsonException();

    public override void Write(Utf8JsonWriter writer, (double, double) value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize<double[]>(writer, [value.Item1, value.Item2], options);
}

/// <summary>One number, or a list of them.</summary>
internal sealed class PerPeriodConverter : JsonConverter<PerPeriod>
{
    public override PerPeriod Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        reader.TokenType == JsonTokenType.Number
            ? reader.GetDouble()
            : new PerPeriod(JsonSerializer.Deserialize<double[]>(ref reader, options)!);

    public override void Write(Utf8JsonWriter writer, PerPeriod value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize<object>(writer, value.Values is [var only] ? only : value.Values, options);
}

/// <summary>A plan is written as the list of its periods.</summary>
internal sealed class PlanConverter : JsonConverter<Plan>
{
    public override Plan Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        new(JsonSerializer.Deserialize<PeriodPlan[]>(ref reader, options)!);

    public override void Write(Utf8JsonWriter writer, Plan value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.Periods, options);
}
