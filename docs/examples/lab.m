1;
function y = f(x)
  fprintf("x = %.12g\n", x);  % the line to add
  y = x^3 - 5;
end

disp("Lab 2: bisection");
a = 0; b = 4;
while b - a > 1e-4
  m = (a + b)/2;
  if f(m) > 0, b = m; else a = m; end
end
printf("The root is %.4f\n", (a + b)/2);
