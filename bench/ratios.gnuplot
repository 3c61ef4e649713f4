# Usage: gnuplot -c ratios.gnuplot RATIOS.tsv > RATIOS.svg
# Each line has what was compared, fxfix's time over the other's, and the target if there is one.
set datafile separator tab
stats ARG1 using 2 nooutput
set terminal svg size 860, 90 + 26 * STATS_records font "sans,13" noenhanced background "white"
set logscale x 2
set xrange [STATS_min < 0.25 ? STATS_min / 1.5 : 0.125 : STATS_max > 4 ? STATS_max * 1.5 : 6]
set yrange [STATS_records - 0.4 : -0.6]
set xlabel "fxfix's time over the other's; to the left of 1, fxfix is faster"
set xtics nomirror format "%g"
set ytics scale 0
set border 1
set key top right
set arrow from 1, graph 0 to 1, graph 1 nohead linecolor "gray40"
plot ARG1 using 2:0:(1):2:($0 - 0.3):($0 + 0.3):ytic(1) with boxxyerror fill solid noborder linecolor "#7fb0dc" title "measured", \
  "" using 3:0 with points pointtype 13 pointsize 0.8 linecolor "black" title "target", \
  "" using 2:0:(sprintf("%.2f", $2)) with labels right offset -0.5, 0 notitle
