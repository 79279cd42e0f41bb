// A host with dependency injection and logging that runs two solves at once. Ctrl+C ends both with their best plans.
using FcsPlanning;
using FcsPlanning.Benders;
using FcsPlanning.IO;
using FcsPlanning.Modeling;
using FcsPlanning.Solvers;
using FcsPlanning.Solvers.Highs;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using PlanningHost;

var builder = Host.CreateApplicationBuilder(args);
builder
    .Services.AddSingleton<ISolver, HighsSolver>()
    .AddSingleton<ISolutionStrategy, BendersStrategy>()
    .AddSingleton<PlanningService>();
using var host = builder.Build();
await host.StartAsync();

var service = host.Services.GetRequiredService<PlanningService>();
var stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
var planning = CaseFile.Load(Path.Combine(AppContext.BaseDirectory, "cases", "corridor.json"));
var results = await Task.WhenAll(
    service.PlanAsync(planning, Variant.D3R, stopping),
    service.PlanAsync(planning, Variant.DR, stopping)
);
await host.StopAsync();

foreach (var result in results)
{
    Console.WriteLine($"{result.Variant}: {result.TotalCost:N0} ({result.Status})");
}
