! The parts of the Fortran module that the example leaves out, on a table of CO2.
program module_test
    use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
    use, intrinsic :: iso_fortran_env, only: real64
    use fluidtab
    implicit none

    real(real64), parameter :: T(3) = [300d0, 5000d0, 400d0], p(3) = 1d6
    integer, parameter :: outputs(2) = [FLUIDTAB_RHO, FLUIDTAB_H]
    type(fluidtab_table) :: co2
    type(fluidtab_info) :: info
    type(fluidtab_state) :: states(3), wet
    type(fluidtab_flow_state) :: flow
    real(real64) :: values(3, 2), spread_out(6, 2)
    character(:), allocatable :: error
    character(4096) :: path
    integer :: slope, status, statuses(3)

    call get_command_argument(1, path)
    call co2%open(path, error)
    call expect(.not. allocated(error), "open")
    call co2%open("absent.ftab", error)
    call expect(index(error, "absent.ftab") > 0, "a failed open")

    info = co2%info()
    call expect(len(co2%fluid()) > 0 .and. abs(info%Tc - 304.128d0) < 1d-3, "info")
    call expect(info%T_max == 1000 .and. info%tolerance == 1d-6, "range")
    call expect(co2%accepts(FLUIDTAB_H, FLUIDTAB_S) .and. co2%has(FLUIDTAB_MU), "accepts")

    states = co2%at(FLUIDTAB_P, p, FLUIDTAB_T, T)
    call expect(all(states%status == [FLUIDTAB_OK, FLUIDTAB_OUTSIDE_RANGE, FLUIDTAB_OK]), "at")
    call expect(ieee_is_nan(states(2)%rho) .and. states(1)%phase == FLUIDTAB_VAPOUR, "phase")

    wet = co2%at(FLUIDTAB_T, 280d0, FLUIDTAB_Q, 0.3d0)
    call expect(all(near([wet%p, wet%T, wet%rho, wet%v, wet%u, wet%h, wet%s, wet%c, wet%cp, wet%cv, &
                          wet%Z, wet%mu, wet%k, wet%Q, wet%sigma], &
                         co2%get([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 15], &
                                 FLUIDTAB_T, 280d0, FLUIDTAB_Q, 0.3d0))), "members")
    flow = co2%flow(wet%rho, wet%u)
    call expect(near(flow%T, 280d0) .and. flow%status == FLUIDTAB_OK, "flow")
    call expect(near(flow%dT_du, co2%get(fluidtab_derivative(FLUIDTAB_T, FLUIDTAB_U, FLUIDTAB_RHO), &
                                         FLUIDTAB_RHO, wet%rho, FLUIDTAB_U, wet%u)), "derivative")
    call expect(near(co2%get(FLUIDTAB_PR, FLUIDTAB_P, wet%p, FLUIDTAB_U, wet%u), &
                     wet%cp*wet%mu/wet%k), "Pr")
    ! In the dome v is linear in h, so that rho'' = 2 rho'^2 / rho.
    slope = fluidtab_derivative(FLUIDTAB_RHO, FLUIDTAB_H, FLUIDTAB_P)
    call expect(near(co2%get(fluidtab_second_derivative(slope, FLUIDTAB_H, FLUIDTAB_P), &
                             FLUIDTAB_P, wet%p, FLUIDTAB_H, wet%h), &
                     2*co2%get(slope, FLUIDTAB_P, wet%p, FLUIDTAB_H, wet%h)**2/wet%rho), "second")

    call co2%eval(FLUIDTAB_P, p, FLUIDTAB_T, T, outputs, values, status, FLUIDTAB_CLAMP, statuses)
    call expect(status == FLUIDTAB_CLAMPED .and. all(statuses == [0, FLUIDTAB_CLAMPED, 0]), "eval")
    call expect(near(values(3, 2), states(3)%h), "columns")
    call co2%eval(FLUIDTAB_P, p, FLUIDTAB_T, T, outputs, spread_out(::2, :), status)
    call expect(near(spread_out(5, 1), states(3)%rho), "a section")
    call co2%eval(FLUIDTAB_P, p(:2), FLUIDTAB_T, T, outputs, values, status)
    call expect(status == FLUIDTAB_BAD_ARGUMENT, "unequal lengths")
    call co2%eval(FLUIDTAB_P, p(:0), FLUIDTAB_T, T(:0), outputs, values(:0, :), status)
    call expect(status == FLUIDTAB_OK, "no states")

    call co2%close()
    wet = co2%at(FLUIDTAB_T, 280d0, FLUIDTAB_Q, 0.3d0)
    call expect(index(fluidtab_status_text(wet%status), "null") > 0, "a closed table")
    print *, "all checks hold"

contains

    elemental logical function near(a, b)
        real(real64), intent(in) :: a, b
        near = abs(a - b) <= 1d-9*abs(b)
    end function

    subroutine expect(holds, label)
        logical, intent(in) :: holds
        character(*), intent(in) :: label
        if (holds) return
        print *, "failed: ", label
        error stop 1
    end subroutine

end program
