namespace Shop;

public record TillState(int Sold = 0);
