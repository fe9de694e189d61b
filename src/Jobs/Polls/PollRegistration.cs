namespace Tandem.Jobs;

/// <summary>A marked method that was found at start.</summary>
internal sealed record PollRegistration(System.Reflection.MethodInfo Method);
