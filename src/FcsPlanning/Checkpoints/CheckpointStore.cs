using System.Text.Json;
using System.Text.Json.Nodes;
using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>A checkpoint file: the finished and the running solves of one run, by name, under a checksum. Safe to share between threads.</summary>
internal sealed class CheckpointStore
{
    private const string Kind = "checkpoint";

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
        var content = File.Exists(path)
            ? JsonFile.LoadWithChecksum<Content>(path, Kind)
            : new Content(identity, [], []);
        RunIdentity.Require(identity, content.Run, path, Kind);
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

    /// <summary>The Benders engine of release 1.0 assumed a dual limit of 0, which can be wrong. Its plan and its cuts hold all the same.</summary>
    private static SearchState WithoutAssumedBound(SearchState state)
    {
        if (state.DualLimit is not { Limit: 0 })
        {
            return state;
        }

        if (state.Tree is not JsonElement stored)
        {
            return new SearchState(state.Best);
        }

        var tree = JsonObject.Create(stored)!;
        tree["open"] = new JsonArray(new JsonObject { ["ranges"] = new JsonArray() });
        tree.Remove("closed");
        return new SearchState(state.Best, Tree: JsonSerializer.SerializeToElement(tree));
    }

    private void Change(Action change)
    {
        lock (content)
        {
            change();
            JsonFile.SaveWithChecksum(content, path, Kind);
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
                return store.content.Running.TryGetValue(solve, out var state) ? WithoutAssumedBound(state) : null;
            }
        }

        public void Save(SearchState state) => store.Change(() => store.content.Running[solve] = state);
    }
}
