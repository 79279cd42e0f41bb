using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace FcsPlanning.IO;

/// <summary>Reads and writes any record in the style of our own files: with a format version, and whole or not at all.</summary>
public static class JsonFile
{
    private const string ChecksumField = "sha256";

    /// <summary>The names and converters of all our files. They are read-only.</summary>
    public static JsonSerializerOptions Options => JsonFormat.Options;

    /// <summary>Writes a file for people to read.</summary>
    public static void Save<T>(T value, string path) => JsonFormat.Save(path, value);

    /// <summary>Reads such a file. Fields that other programs added are ignored.</summary>
    /// <param name="path">The file.</param>
    /// <param name="kind">What it should be, for the message.</param>
    /// <exception cref="InputException">The file is missing or is of another kind.</exception>
    public static T Load<T>(string path, string kind)
    {
        using var document = JsonFormat.Parse(TextFile.Read(path), path);
        try
        {
            return JsonFormat.Read<T>(document.RootElement, "", forgivesUnknownFields: true);
        }
        catch (InputException error)
        {
            throw new InputException(
                path,
                $"It is not a {kind} file, and is left as it is ({error.Faults[0].Item} does not fit). Give a file that a {kind} wrote."
            );
        }
    }

    /// <summary>Writes a compact file with a checksum, for state that nobody should edit.</summary>
    /// <param name="value">The state.</param>
    /// <param name="path">The file.</param>
    /// <param name="kind">The name of the field that holds it.</param>
    public static void SaveWithChecksum<T>(T value, string path, string kind)
    {
        var body = JsonSerializer.Serialize(value, Options);
        var field = JsonSerializer.Serialize(kind, Options);
        AtomicFile.WriteText(path, writer =>
            writer.Write(
                $"{{\"{JsonFormat.VersionField}\": {JsonFormat.Version}, \"{ChecksumField}\": \"{Hash(body)}\", {field}: {body}}}\n"
            )
        );
    }

    /// <summary>Reads such a file.</summary>
    /// <exception cref="InputException">It is damaged, of another kind, or of a later format version.</exception>
    public static T LoadWithChecksum<T>(string path, string kind)
    {
        try
        {
            using var document = JsonFormat.Parse(TextFile.Read(path), path);
            var root = document.RootElement;
            if (!root.TryGetProperty(kind, out var body) || !root.TryGetProperty(ChecksumField, out var checksum))
            {
                throw Damaged();
            }

            var isIntact = checksum.ValueKind == JsonValueKind.String && checksum.ValueEquals(Hash(body.GetRawText()));
            return isIntact && body.Deserialize<T>(Options) is { } value ? value : throw Damaged();
        }
        catch (JsonException)
        {
            throw Damaged();
        }
        catch (InputException error)
            when (!error.Faults[0].Item.EndsWith(JsonFormat.VersionField, StringComparison.Ordinal))
        {
            throw Damaged();
        }

        InputException Damaged() =>
            new(
                path,
                $"It is not a {kind}, or it is damaged, and is left as it is. Remove it to start afresh, or give another file."
            );
    }

    private static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}
