# Draws dispersion.svg from the summary dispersion.csv; see dispersion.lua.
set terminal svg size 900,420 font "sans-serif,13" background "white"
set output "dispersion.svg"
set datafile separator comma
set datafile columnheaders
set datafile missing NaN

set multiplot layout 1,2 title "Bribery among 101 voters and 5 candidates: means and 95% intervals"
set xlabel "Mallows dispersion φ"
set ylabel "voters to bribe"
set xrange [0.05:1.05]
set yrange [0:60]
set border 3
set tics nomirror
set grid ytics linetype 1 linecolor "#e4e4e4"
set style fill transparent solid 0.2 noborder
set linetype 1 linecolor "#0072b2" linewidth 2 pointtype 7 pointsize 0.6
set linetype 2 linecolor "#d55e00" linewidth 2 pointtype 5 pointsize 0.6

rules = "bucklin fallback"
labels = "Bucklin fallback"
of_rule(name, i) = strcol("rule") eq word(rules, i) ? column(name) : NaN

do for [goal in "defeat elect"] {
  set title goal eq "defeat" ? "To defeat the winner" : "To elect the outsider"
  plot for [i = 1:2] "dispersion.csv" \
      using "phi":(of_rule(goal."_low", i)):(of_rule(goal."_high", i)) \
      with filledcurves linetype i notitle, \
    for [i = 1:2] "dispersion.csv" using "phi":(of_rule(goal."_mean", i)) \
      with linespoints linetype i title word(labels, i)
}
unset multiplot
