using System.Collections.Immutable;

namespace Showcase;

public sealed record ReviewsState(ImmutableList<Review> Newest);
