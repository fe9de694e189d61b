using System.Reflection;

namespace Tandem.Jobs;

/// <summary>A method with a <see cref="PollAttribute"/> that was found at start.</summary>
internal sealed record PollRegistration(MethodInfo Method);
