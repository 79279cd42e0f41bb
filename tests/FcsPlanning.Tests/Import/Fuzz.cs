namespace FcsPlanning.Tests;

/// <summary>Seeded mutations of a sound file.</summary>
internal static class Fuzz
{
    private static readonly string[] Pieces =
    [
        "\n",
        " ",
        ";",
        ":",
        ",",
        "-",
        "+",
        ".",
        "...",
        "'",
        "\"",
        "%",
        "%{\n",
        "~",
        "<",
        ">",
        "(",
        ")",
        "[",
        "]",
        "{",
        "}",
        "=",
        "^",
        "*",
        "/",
        "0",
        "3",
        "4",
        "1e999",
        "-1",
        "NaN",
        "Inf",
        "end",
        "Origin ",
        "99999999999999999999",
        "1:1e12",
        "0/0",
        "mpc",
        "mpc.bus",
        "[]",
        "\0",
        "é",
        "\uD800",
        "٣",
        new('(', 5000),
        new('-', 5000),
        new('[', 5000),
    ];

    public static void Run(string sound, Func<string, object> parse, int trials = 4000)
    {
        var (random, refused) = (new Random(1), 0);
        for (var trial = 0; trial < trials; trial++)
        {
            var text = Enumerable
                .Range(0, 1 + random.Next(3))
                .Aggregate(sound, (mutated, _) => Mutate(mutated, random));
            if (Record.Exception(() => parse(text)) is { } error)
            {
                Assert.True(
                    error is InputException input
                        && input.Faults.All(fault => fault.Item.StartsWith("file, line ", StringComparison.Ordinal)),
                    $"{error}\nfrom:\n{text}"
                );
                refused++;
            }
        }

        Assert.InRange(refused, trials / 10, trials - trials / 50);
    }

    /// <summary>Text gets the pieces that trouble parsers. Other files get a few wrong bytes, or are cut short.</summary>
    public static byte[] Mutate(byte[] sound, Random random)
    {
        if (System.Text.Ascii.IsValid(sound) && !sound.Contains((byte)0))
        {
            return System.Text.Encoding.UTF8.GetBytes(Mutate(System.Text.Encoding.UTF8.GetString(sound), random));
        }

        // A database is mostly empty pages.
        int[] used = [.. Enumerable.Range(0, sound.Length).Where(k => sound[k] != 0 || sound.Length < 4096)];
        var bytes = sound.ToArray();
        for (var count = 1 + random.Next(3); count > 0; count--)
        {
            bytes[used[random.Next(used.Length)]] = (byte)random.Next(256);
        }

        return random.Next(10) == 0 ? bytes[..random.Next(bytes.Length)] : bytes;
    }

    private static string Mutate(string text, Random random)
    {
        var at = random.Next(text.Length + 1);
        var length = Math.Min(text.Length - at, random.Next(4) == 0 ? random.Next(60) : random.Next(3));
        return text[..at]
            + random.Next(4) switch
            {
                0 => "",
                1 => string.Concat(text.AsSpan(at, length), text.AsSpan(at, length)),
                _ => Pieces[random.Next(Pieces.Length)],
            }
            + text[(at + length)..];
    }
}
