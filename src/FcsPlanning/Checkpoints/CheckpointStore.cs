using System.Text.Json;
using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>A checkpoint file: the finished and the running solves of one run, by name, under a checksum. Safe to share between threads.</summary>
internal sealed class CheckpointStore
{
    private readonly string path;
    private readonly Content content;

    private CheckpointStore(string path, Content content)
    {
        this.path = path;
        this.content = content;
    }

    /// <exception cref="InputException">The file is damaged, belongs to another run, or cannot be written.</exception>
    public static CheckpointStore Open(string path, Dictionary<string, string> identity)
    {
        AtomicFile.CheckWritable(path);
        var content = File.Exists(path) ? Read(path) : new Content(identity, [], []);
        RunIdentity.Require(identity, content.Run, path, "checkpoint");
        var mayBeOfAnotherModel =
            identity.ContainsKey(RunIdentity.Model) && !content.Run.ContainsKey(RunIdentity.Model);
        return new CheckpointStore(path, mayBeOfAnotherModel ? PlansOnly(identity, content) : content);
    }

    public ICheckpoint For(string solve) => new Section(this, solve);

    public SolveOutcome? Finished(string solve)
    {
        lock (content)
        {
            return content.Finished.GetValueOrDefault(solve);
        }
    }

    public void Finish(string solve, SolveOutcome outcome) =>
        Change(() =>
        {
            content.Running.Remove(solve);
            content.Finished[solve] = outcome;
        });

    /// <summary>Each solve starts from its stored plan, which is priced and proven anew.</summary>
    private static Content PlansOnly(Dictionary<string, string> identity, Content content)
    {
        var running = content.Running.Select(solve => (solve.Key, solve.Value.Best?.Plan));
        var finished = content.Finished.Select(solve => (solve.Key, solve.Value.Result?.Plan));
        return new Content(
            identity,
            [],
            running.Concat(finished).ToDictionary(solve => solve.Key, solve => new SearchState { Hint = solve.Plan })
        );
    }

    private static Content Read(string path)
    {
        try
        {
            using var document = JsonFormat.Parse(TextFile.Read(path), path);
            var root = document.RootElement;
            return
                root.TryGetProperty("checkpoint", out var body)
                && root.TryGetProperty("sha256", out var sum)
                && sum.ValueKind == JsonValueKind.String
                && sum.ValueEquals(RunIdentity.Hash(body.GetRawText()))
                ? body.Deserialize<Content>(JsonFormat.Options) ?? throw Damaged()
                : throw Damaged();
        }
        catch (Exception error)
            when (error is JsonException
                || (
                    error is InputException input
                    && !input.Faults[0].Item.EndsWith(JsonFormat.VersionField, StringComparison.Ordinal)
                )
            )
        {
            throw Damaged();
        }

        InputException Damaged() =>
            new(
                path,
                "It is not a checkpoint, or it is damaged, and is left as it is. Remove it to start afresh, or give another file."
            );
    }

    private void Change(Action change)
    {
        lock (content)
        {
            change();
            var body = JsonSerializer.Serialize(content, JsonFormat.Options);
            AtomicFile.WriteText(path, writer =>
                writer.Write(
                    $"{{\"{JsonFormat.VersionField}\": {JsonFormat.Version}, \"sha256\": \"{RunIdentity.Hash(body)}\", \"checkpoint\": {body}}}\n"
                )
            );
        }
    }

    private sealed record Content(
        Dictionary<string, string> Run,
        Dictionary<string, SolveOutcome> Finished,
        Dictionary<string, SearchState> Running
    );

    private sealed class Section(CheckpointStore store, string solve) : ICheckpoint
    {
        public SearchState? Load()
        {
            lock (store.content)
            {
                return store.content.Running.GetValueOrDefault(solve);
            }
        }

        public void Save(SearchState state) => store.Change(() => store.content.Running[solve] = state);
    }
}
