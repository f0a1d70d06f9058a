#include "io/points/points.h"
