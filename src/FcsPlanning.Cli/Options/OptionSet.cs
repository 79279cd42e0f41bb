namespace FcsPlanning.Cli;

/// <summary>Reads one setting from a command line.</summary>
internal delegate T Setting<out T>(ParseResult line);

/// <summary>Adds options to a command, and gives for each the way to read it.</summary>
internal sealed class OptionSet(Command command)
{
    public static string[]? ListOf(string? names) =>
        names?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static (string Left, string Right) PairOf(string text, string option) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } left, var right]
            ? (left, right)
            : throw new InputException(option, $"'{text}' needs two names with = between them. See --help.");

    public Setting<(string, string)?> AddWhere(string name)
    {
        var text = Add<string?>(name, "HEADER=VALUE", "Keeps only its rows with that value.");
        return line => text(line) is { } given ? PairOf(given, name) : null;
    }

    public Setting<string?> AddFile(string name, string description) => Add<string?>(name, "FILE", description);

    public Setting<bool> AddFlag(string name, string description) => Add<bool>(name, helpName: null, description);

    public Setting<string?> AddChoice(string name, string description, params string[] choices) =>
        Add(new Option<string>(name) { Description = description }.AcceptOnlyFromAmong(choices));

    public Setting<T?> Add<T>(string name, string? helpName, string description) =>
        Add(new Option<T>(name) { Description = description, HelpName = helpName });

    public Setting<T?> Add<T>(Option<T> option)
    {
        command.Add(option);
        return line => line.GetValue(option);
    }
}
