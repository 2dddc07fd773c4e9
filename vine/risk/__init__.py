"""Portfolios, VaR and ES, backtests and coverage tests."""
