! Compresses CO2 from 30 to 100 bar, then cools it. Usage: compressor co2.ftab
program compressor
    use, intrinsic :: iso_fortran_env, only: error_unit, real64
    use fluidtab
    implicit none

    real(real64), parameter :: high = 100d5, efficiency = 0.8d0
    type(fluidtab_table) :: co2
    type(fluidtab_state) :: inlet, ideal, outlet
    real(real64) :: p(3), h(3), values(3, 2)
    character(4096) :: path = "co2.ftab"
    integer :: status, n

    if (command_argument_count() > 0) call get_command_argument(1, path)
    call co2%open(path)

    inlet = co2%at(FLUIDTAB_P, 30d5, FLUIDTAB_T, 280d0)
    ideal = co2%at(FLUIDTAB_P, high, FLUIDTAB_S, inlet%s)
    outlet = co2%at(FLUIDTAB_P, high, FLUIDTAB_H, inlet%h + (ideal%h - inlet%h)/efficiency)
    call require(outlet%status)
    print "(a, f0.4, a)", "outlet: T = ", outlet%T, " K"

    ! A batch, along the gas cooler.
    p = high
    h = [450d3, 350d3, 250d3]
    call co2%eval(FLUIDTAB_P, p, FLUIDTAB_H, h, &
                  [FLUIDTAB_T, fluidtab_derivative(FLUIDTAB_RHO, FLUIDTAB_H, FLUIDTAB_P)], &
                  values, status)
    call require(status)
    do n = 1, size(h)
        print "(a, f0.4, a, f10.7)", "cooler: T = ", values(n, 1), " K, drho/dh|p = ", values(n, 2)
    end do
    call co2%close()

contains

    subroutine require(found)
        integer, intent(in) :: found
        if (found == FLUIDTAB_OK) return
        write (error_unit, "(a)") fluidtab_status_text(found)
        error stop 1
    end subroutine

end program
