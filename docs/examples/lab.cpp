#include <cstdio>

int main() {
    double a = 0, b = 4;
    std::puts("Lab 2: bisection\n k  a  b  m  f(m)");
    for (int k = 1; b - a > 1e-4; ++k) {
        double m = (a + b) / 2, y = m * m * m - 5;
        std::printf("%2d  %.6f  %.6f  %.6f  %.6f\n", k, a, b, m, y);
        if (y > 0) b = m; else a = m;
    }
    std::printf("The root is %.4f\n", (a + b) / 2);
}
