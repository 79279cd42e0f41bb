using System.Security.Cryptography;
using System.Text.Json;
using FcsPlanning.IO;

namespace FcsPlanning;

/// <summary>The accounts that a checkpoint has, by distribution. Without a checkpoint it keeps nothing.</summary>
internal sealed class SavedAccounts(string? path, SavedAccounts.Content content)
{
    private const string Kind = "checkpoint of a business case";

    public static SavedAccounts Open(PlannerBuilder builder, Plan plan, CancellationToken cancellationToken)
    {
        if (builder.CheckpointPath is not { } path)
        {
            return new SavedAccounts(null, new Content([], []));
        }

        AtomicFile.CheckWritable(path);
        var identity = RunIdentity.Of(builder, "business", cancellationToken);
        identity["plan"] = Convert.ToHexStringLower(
            SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(plan, JsonFile.Options))
        )[..16];
        var content = File.Exists(path) ? JsonFile.LoadWithChecksum<Content>(path, Kind) : new Content(identity, []);
        RunIdentity.Require(identity, content.Run, path, "checkpoint");
        return new SavedAccounts(path, content);
    }

    public StationAccounts GetOrAdd(string distribution, Func<StationAccounts> drawUp)
    {
        if (!content.Accounts.TryGetValue(distribution, out var accounts))
        {
            accounts = content.Accounts[distribution] = drawUp();
            if (path is not null)
            {
                JsonFile.SaveWithChecksum(content, path, Kind);
            }
        }

        return accounts;
    }

    internal sealed record Content(Dictionary<string, string> Run, Dictionary<string, StationAccounts> Accounts);
}
