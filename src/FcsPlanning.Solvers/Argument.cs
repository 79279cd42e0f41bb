using System.Runtime.CompilerServices;

namespace FcsPlanning.Solvers;

/// <summary>Guards the public surface against callers whose code is not null-annotated.</summary>
internal static class Argument
{
    /// <summary>The argument itself, so that a guard fits in an expression.</summary>
    public static T Given<T>(T? argument, [CallerArgumentExpression(nameof(argument))] string? name = null)
        where T : class => argument ?? throw new ArgumentNullException(name);
}
