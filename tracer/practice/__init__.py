"""Practice for students: quizzes, generated exercises and saved progress. It has no UI code."""
