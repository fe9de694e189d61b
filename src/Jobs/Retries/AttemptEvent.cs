namespace Tandem.Jobs;

/// <summary>One attempt of a call or a job.</summary>
/// <param name="Operation">The call's or boundary's name, or <c>job:</c> and the kind.</param>
/// <param name="Attempt">Its number, from 1.</param>
/// <param name="Outcome">What it led to.</param>
/// <param name="Exception">Its failure.</param>
public sealed record AttemptEvent(string Operation, int Attempt, AttemptOutcome Outcome, Exception? Exception);
