using System.Text;

namespace FcsPlanning.IO;

/// <summary>Writes a file whole or not at all, so that a crash or a full disk leaves the earlier one as it was.</summary>
public static class AtomicFile
{
    /// <summary>Writes UTF-8 text with line feeds.</summary>
    /// <exception cref="IOException">It could not be written.</exception>
    public static void WriteText(string path, Action<TextWriter> write, bool withByteOrderMark = false) =>
        Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(withByteOrderMark), leaveOpen: true)
            {
                NewLine = "\n",
            };
            write(writer);
        });

    /// <summary>Writes bytes.</summary>
    /// <exception cref="IOException">It could not be written.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        ArgumentNullException.ThrowIfNull(path);
        if (IsDevice(path))
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }

        var target = FinalTarget(path);
        var draft = DraftOf(target);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            if (File.Exists(target) && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
            }

            File.Move(draft, target, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException(
                $"{path}: It could not be written, and any earlier file there is untouched. {Reason(error)}",
                error
            );
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>Fails now, rather than after an hour's solve, if the file could not be written.</summary>
    /// <param name="path">The file.</param>
    /// <param name="inputs">Files that the work reads, and so must not be overwritten.</param>
    /// <exception cref="InputException">It cannot be written, or is one of those.</exception>
    public static void CheckWritable(string path, params IEnumerable<string?> inputs)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new InputException($"'{path}'", "It is a folder, or no name at all. Give the name of a file.");
        }

        try
        {
            if (!IsDevice(path))
            {
                File.Create(DraftOf(FinalTarget(path)), 1, FileOptions.DeleteOnClose).Dispose();
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"It cannot be written. {Reason(error)}");
        }

        if (inputs.Any(input => !string.IsNullOrWhiteSpace(input) && FinalTarget(input) == FinalTarget(path)))
        {
            throw new InputException(
                path,
                "This command reads that file, and writing would destroy it. Choose another name."
            );
        }
    }

    /// <summary>Makes a folder for output, unless it is there.</summary>
    /// <exception cref="InputException">None can be made there.</exception>
    public static void CreateFolder(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"'{folder}'",
                "No folder can be made there. Give the name of a folder that you may write to, not of a file."
            );
        }
    }

    // Renaming over /dev/null or /dev/stdout would replace the device itself.
    private static bool IsDevice(string path) =>
        Path.GetFullPath(path) is "/dev/null" or "/dev/stdout" or "/dev/stderr" or "/dev/full";

    private static string FinalTarget(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);

    private static string DraftOf(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, $".{Guid.NewGuid():N}.tmp");

    private static string Reason(Exception error) =>
        error switch
        {
            DirectoryNotFoundException => "Its folder does not exist; create it first.",
            UnauthorizedAccessException => "Permission is denied; choose another folder.",
            _ => $"{error.Message.Split(" : ")[0].TrimEnd('.')}. Free some space, or choose another place.",
        };
}
