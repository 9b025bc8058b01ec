package orders;

public record Order(int id, String item) {}
