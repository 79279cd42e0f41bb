using System.Text;

namespace FcsPlanning.IO;

/// <summary>The one place where input files are read and decoded.</summary>
internal static class TextFile
{
    public const long MostBytes = 256L << 20;

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static byte[] ReadBytes(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            using var file = new FileStream(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete
            );
            using var content = new MemoryStream();
            var buffer = new byte[1 << 16];
            // A pipe has no length, so count while reading too.
            var size = file.CanSeek ? file.Length : 0;
            while (size <= MostBytes)
            {
                var count = file.Read(buffer);
                if (count == 0)
                {
                    return content.ToArray();
                }

                content.Write(buffer, 0, count);
                size = content.Length;
            }

            throw new InputException(
                path,
                $"It is larger than the limit of {MostBytes >> 20} MB. Split it, or leave out what is not needed."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Unreadable(path, error);
        }
    }

    public static InputException Unreadable(string path, Exception error) =>
        new(
            path,
            error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "There is no such file. Check the name and the folder.",
                _ when Directory.Exists(path) => "It is a folder. Give the name of a file.",
                _ => $"It cannot be read: {error.Message}",
            }
        );

    public static string Read(string path, string? encoding = null) =>
        Decode(ReadBytes(path), path, encoding, "Save it as UTF-8.");

    /// <summary>For formats whose data is ASCII, so that a code page can only matter to comments.</summary>
    public static string ReadCommented(string path) => Read(path, "iso-8859-1");

    /// <summary>Enough of a text for a message.</summary>
    public static string Excerpt(string text) => (text.Length > 40 ? text[..40] + "…" : text).ReplaceLineEndings(" ");

    /// <summary>Goes by a byte-order mark, then by the zero bytes of UTF-16, then by the named encoding, then by UTF-8.</summary>
    public static string Decode(byte[] bytes, string name, string? encoding, string repair)
    {
        var (marked, skip) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (new UTF8Encoding(false, true), 3),
            [0xFF, 0xFE, 0, 0, ..] => (new UTF32Encoding(false, false, true), 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(true, false, true), 4),
            [0xFF, 0xFE, ..] => (new UnicodeEncoding(false, false, true), 2),
            [0xFE, 0xFF, ..] => (new UnicodeEncoding(true, false, true), 2),
            [not 0, 0, not 0, 0, ..] => (new UnicodeEncoding(false, false, true), 0),
            [0, not 0, 0, not 0, ..] => (new UnicodeEncoding(true, false, true), 0),
            _ => ((Encoding?)null, 0),
        };
        try
        {
            // A named code page is for the files that need it; text that is valid UTF-8 is hardly ever anything else.
            var chosen = marked
                ?? (
                    encoding is null || System.Text.Unicode.Utf8.IsValid(bytes)
                        ? new UTF8Encoding(false, true)
                        : Named(encoding)
                );
            return chosen
                .GetString(bytes, skip, bytes.Length - skip)
                .TrimStart('\uFEFF')
                .TrimEnd('\u001A', '\0')
                // Only CR and LF end a line. ReplaceLineEndings would also take a code page's ellipsis for one.
                .Replace("\r\n", "\n", StringComparison.Ordinal)
                .Replace('\r', '\n');
        }
        catch (DecoderFallbackException error)
        {
            var line = 1 + bytes.AsSpan(0, Math.Clamp(skip + error.Index, 0, bytes.Length)).Count((byte)'\n');
            throw new InputException(
                $"{name}, line {line}",
                $"The byte 0x{Convert.ToHexString(error.BytesUnknown ?? [])} is not text in the encoding {encoding ?? "UTF-8"}, and the file does not say which it uses. {repair}"
            );
        }
    }

    private static Encoding Named(string encoding)
    {
        try
        {
            return Encoding.GetEncoding(encoding, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (ArgumentException)
        {
            throw new InputException(
                $"encoding '{encoding}'",
                "It is not known. Use a name such as windows-1252, iso-8859-2 or shift_jis."
            );
        }
    }
}
