using FcsPlanning.Cli;

namespace FcsPlanning.Tests;

/// <summary>One run of <c>fcsplan</c>, in this process.</summary>
internal sealed record ToolRun(int Status, string Output, string Messages)
{
    public static async Task<ToolRun> Of(params string[] arguments)
    {
        using StringWriter output = new(),
            messages = new();
        var status = await Tool.RunAsync(arguments, new Terminal(output, TextWriter.Synchronized(messages)), Token);
        return new ToolRun(status, output.ToString(), messages.ToString());
    }

    public static async Task<ToolRun> Successful(params string[] arguments)
    {
        var run = await Of(arguments);
        Assert.True(run.Status == 0, run.Messages);
        return run;
    }
}
